//! The window's icon: a contact between two rails, as in `assets/rungsmith.svg`.

const SIZE: i32 = 64;
const CORNER: f32 = 12.0;
/// Left, top, width and height.
const BARS: [[i32; 4]; 6] =
    [[8, 10, 4, 44], [52, 10, 4, 44], [12, 30, 12, 4], [40, 30, 12, 4], [24, 20, 4, 24], [36, 20, 4, 24]];

pub fn icon() -> egui::IconData {
    let pixel = |(x, y): (i32, i32)| {
        let is_bar = BARS.iter().any(|&[left, top, width, height]| {
            (left..left + width).contains(&x) && (top..top + height).contains(&y)
        });
        let [dx, dy] = [x, y]
            .map(|at| ((at as f32 + 0.5 - SIZE as f32 / 2.0).abs() - (SIZE as f32 / 2.0 - CORNER)).max(0.0));
        if is_bar {
            [255; 4]
        } else {
            [0x1C, 0x64, 0xC8, ((CORNER + 0.5 - dx.hypot(dy)).clamp(0.0, 1.0) * 255.0) as u8]
        }
    };
    let rgba = (0..SIZE).flat_map(|y| (0..SIZE).map(move |x| (x, y))).flat_map(pixel).collect();
    egui::IconData { rgba, width: SIZE as u32, height: SIZE as u32 }
}
