//! The G-CAD language server.
