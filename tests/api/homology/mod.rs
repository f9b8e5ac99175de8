//! Homology through the public interface, against plain Smith forms and the definitions.

mod cocycles;
mod command;
mod definitions;
mod errors;
mod guards;
mod maps;
mod seeded;
mod spaces;
