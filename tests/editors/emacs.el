;;; emacs.el --- A session with Eglot, set up by the lines in the manual  -*- lexical-binding: t -*-

(require 'cl-lib)
(package-initialize)

(with-temp-buffer
  (insert-file-contents (expand-file-name "docs/editors.md" (getenv "GCAD_REPOSITORY")))
  (re-search-forward "^```elisp\n\\([^`]*\\)```")
  (eval (read (concat "(progn " (match-string 1) ")")) t))

(defun gcad-wait (what holds)
  (let ((deadline (+ (float-time) 90)))
    (while (not (funcall holds))
      (when (> (float-time) deadline) (error "Gave up waiting for %s" what))
      (accept-process-output nil 0.05))))

(defun gcad-errors ()
  (flymake-start)
  (flymake-diagnostics))

(find-file "flat.gcad")
(cl-assert (eq major-mode 'gcad-mode))
;; Eglot connects after the next command, and batch mode runs none.
(run-hooks 'post-command-hook)
(gcad-wait "the error" #'gcad-errors)
(let ((found (car (gcad-errors))))
  (goto-char (flymake-diagnostic-beg found))
  (cl-assert (looking-at "(WIDE)")))

(let ((tidy (buffer-string)))
  (insert "    ")
  (eglot--signal-textDocument/didChange)
  (eglot-format-buffer)
  (cl-assert (equal (buffer-string) tidy)))

(let ((server (jsonrpc--process (eglot-current-server))))
  (write-region (number-to-string (process-id server)) nil "server.pid"))
(eglot-shutdown (eglot-current-server) nil 90)
(princ "emacs: 1 passed, 0 failed\n")
