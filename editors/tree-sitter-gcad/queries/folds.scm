[
  (definition)
  (goal)
  (drawing)
  (plan)
  (solid)
  (properties)
  (references)
  (clause)
  (call)
  (list)
] @fold
