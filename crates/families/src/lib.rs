//! Generated families of posets. The same parameters and seed give the same poset for good.
//!
//! ```
//! use posetbench_families::Family;
//!
//! let tree = Family::Tree { degree: 2, height: 4 }.generate(0);
//! assert_eq!(tree.poset.len(), 15);
//! ```

mod bounded;
mod canonical;
mod census;
mod draw;
mod family;
mod hard;
mod lattices;
mod product;
mod random;
mod stream;

pub use bounded::bounded_class;
pub use canonical::Small;
pub use census::Class;
pub use draw::Draw;
pub use family::{Family, Generated};
pub use lattices::Lattice;
pub use random::{Growth, arbitrary_poset};
pub use stream::Stream;
