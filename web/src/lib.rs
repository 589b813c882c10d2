//! Detent's simulator for JavaScript.
