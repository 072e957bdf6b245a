//! How each series looks. Marker and dash differ as well as colour, so a plot can be read in grey.

use posetbench_views::Role;

/// The palette of Okabe and Ito without its yellow, and then dark colours from Tol's.
const COLOURS: [[u8; 3]; 11] = [
    [0, 114, 178],
    [213, 94, 0],
    [0, 158, 115],
    [204, 121, 167],
    [230, 159, 0],
    [86, 180, 233],
    [136, 34, 85],
    [51, 34, 136],
    [153, 153, 51],
    [17, 119, 51],
    [68, 68, 68],
];
/// The lengths of a dash and of the gap after it.
const DASHES: [Option<(u32, u32)>; 4] = [None, Some((4, 4)), Some((10, 4)), Some((2, 7))];
const REFERENCE_DASHES: [(u32, u32); 4] = [(6, 4), (2, 3), (14, 5), (2, 9)];

/// Open markers of different sizes can all be seen where curves coincide.
#[derive(Clone, Copy)]
pub enum Marker {
    Circle,
    Square,
    Cross,
    Triangle,
    Diamond,
    Plus,
    Dot,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub colour: [u8; 3],
    pub width: u32,
    pub dash: Option<(u32, u32)>,
    pub marker: Option<Marker>,
}

impl Style {
    pub fn of(role: Role) -> Self {
        use Marker::*;
        const MARKERS: [Marker; 7] = [Circle, Square, Cross, Triangle, Diamond, Plus, Dot];
        match role {
            Role::Data { look, variant } => Self {
                colour: COLOURS[look % COLOURS.len()],
                width: 2,
                dash: DASHES[(look / MARKERS.len() + variant) % DASHES.len()],
                marker: Some(MARKERS[look % MARKERS.len()]),
            },
            Role::Reference(index) => Self {
                colour: [0; 3],
                width: 1,
                dash: Some(REFERENCE_DASHES[index % REFERENCE_DASHES.len()]),
                marker: None,
            },
            // A wide pale line stays visible under an optimal strategy.
            Role::Floor => Self { colour: [200; 3], width: 7, dash: None, marker: None },
        }
    }
}
