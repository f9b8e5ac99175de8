//! Homology through the public interface, against plain Smith forms and the definitions.

mod command;
mod definitions;
mod errors;
mod from_top;
mod guards;
mod maps;
mod seeded;
mod spaces;
