pub mod budget;
mod memory;
pub mod model;
pub use memory::Metered;
