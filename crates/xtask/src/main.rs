//! Set-up, cross builds, the test run and packaging.

fn main() {}
