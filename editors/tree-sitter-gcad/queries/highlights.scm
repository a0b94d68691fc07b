; Where several patterns match a node, the last one wins.

(comment) @comment
(string) @string
(integer) @number
(real) @number.float
["(" ")"] @punctuation.bracket
[(keyword) (connective)] @keyword

(symbols [(word) (string)] @variable)
(body inputs: (symbols [(word) (string)] @variable.parameter))
(property name: [(word) (string)] @property)
(definition name: _ @function)
(goal unit: [(word) (string)] @function.call)
(reference kind: _ @keyword)
(reference callee: [(word) (string)] @function.call)
(include path: [(word) (string)] @string.special.path)
(plan name: _ @type)
(solid name: _ @type)

; The kind of a standard Unit or Primitive, or of a reference that is held as data.
(list . (word) @keyword
  ; words: kinds
  (#match? @keyword "^[\"]?(apply|instance|primitive|secondary|unit)[\"]?$"))

([(word) (string)] @function.builtin
  ; words: builtins sizing
  (#match? @function.builtin "^[\"]?(G_ADD|G_ADDPR|G_AMUCS|G_AREA|G_BF|G_BL|G_CONTACT|G_DVS|G_EMPTY|G_EQ|G_FI|G_HTYPE1|G_IN|G_IUPR|G_JO|G_LA|G_LE|G_LEN|G_LT|G_MAX|G_MEM|G_MIN|G_MLT|G_MNS|G_PL|G_PLS|G_RANGE|G_SBS|plc_A_in_G|plc_A_std|plc_dd_in_G|plc_ddx_max|plc_ddx_std)[\"]?$"))

([(word) (string)] @keyword.operator
  ; words: queries
  (#match? @keyword.operator "^[\"]?(log_and|log_eq|log_ism|log_not|log_or)[\"]?$"))

(clause (word) @constant.builtin
  ; words: clause-values
  (#any-of? @constant.builtin "black" "blue" "brown" "cm" "corridor" "door" "east" "ft" "gap" "green" "grey" "in" "left" "m" "mm" "north" "orange" "outdoor" "pink" "purple" "red" "right" "room" "sand" "south" "stairs" "teal" "west" "white" "window" "yellow"))

(clause name: (word) @keyword
  ; words: clauses
  (#any-of? @keyword "adjacent" "all" "any" "apart" "arc" "area" "around" "aspect" "between" "changes" "circle" "clash" "clearance" "colour" "corridor" "corridor-area" "detail" "distance" "ellipse" "flight" "floor" "gap-area" "gaps" "height" "hide" "inner-wall" "interchangeable" "joined" "kind" "label" "leaves" "line" "min-side" "minimize" "module" "near" "not" "on" "opening" "outer-wall" "outside" "polygon" "ratio" "rect" "region" "room" "room-area" "rotate" "sill" "size" "slab" "solid" "stairs" "storey" "symbol" "title" "turn" "units" "wall" "wall-length" "x" "y"))

(call (word) @constant.builtin
  ; words: solid-values
  (#any-of? @constant.builtin "high" "low" "middle" "x" "y" "z"))

(call name: (word) @function.builtin
  ; words: solid-operators
  (#any-of? @function.builtin "*" "+" "-" "/" "<" "<=" "=" ">" ">=" "abs" "align" "and" "boundary" "bounds" "box" "ceil" "cells" "centre" "colour" "copies" "cos" "count" "cylinder" "difference" "edge" "extrude" "extrusions" "fit" "floor" "for" "high" "if" "intersection" "intervals" "item" "join" "lattice" "let" "list" "low" "max" "measure" "middle" "min" "mirror" "mod" "not" "offset" "or" "part" "points" "polygon" "polyhedron" "polyline" "pow" "prism" "product" "range" "repeat" "require" "rotate" "round" "scale" "shear" "sin" "size" "skeleton" "sqrt" "structure" "surface" "translate" "union"))

(call (word) @variable.parameter
  (#match? @variable.parameter "^:."))
