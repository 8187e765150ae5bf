//! A generator as the command line names it.
