pub mod budget;
mod memory;
pub mod model;
pub mod syntax;
pub use memory::Metered;
