//! Tiny ICC profiles of made-up devices. Source: ICC.1, "Profile requirements" and "Tag type definitions".

const D50: [f64; 3] = [0.9642, 1.0, 0.8249];

fn fixed(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| ((number * 65536.0).round() as i32).to_be_bytes()).collect()
}

fn typed(kind: &str, body: &[u8]) -> Vec<u8> {
    [kind.as_bytes(), &[0; 4], body].concat()
}

fn xyz(numbers: [f64; 3]) -> Vec<u8> {
    typed("XYZ ", &fixed(&numbers))
}

/// `kind` is the class, the device's space and the connection space. Each tag has a multiple of four bytes.
fn profile(version: u8, kind: &str, tags: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = vec![0; 128];
    bytes[8] = version;
    bytes[12..24].copy_from_slice(kind.as_bytes());
    bytes[36..40].copy_from_slice(b"acsp");
    bytes[68..80].copy_from_slice(&fixed(&D50));
    bytes.extend((tags.len() as u32).to_be_bytes());
    let mut end = bytes.len() + 12 * tags.len();
    for (name, data) in tags {
        bytes.extend(name.bytes().chain((end as u32).to_be_bytes()).chain((data.len() as u32).to_be_bytes()));
        end += data.len();
    }
    bytes.extend(tags.iter().flat_map(|(_, data)| data));
    bytes[..4].copy_from_slice(&(end as u32).to_be_bytes());
    bytes
}

/// A `lut8Type` with straight curves.
fn table(inputs: u8, outputs: u8, points: u8, grid: impl Iterator<Item = u8>) -> Vec<u8> {
    let curves = |count: u8| (0..count).flat_map(|_| 0..=u8::MAX);
    let mut body = vec![inputs, outputs, points, 0];
    body.extend(fixed(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]));
    body.extend(curves(inputs).chain(grid).chain(curves(outputs)));
    typed("mft1", &body)
}

/// A press on yellowish paper, whose black ink is of another strength for each intent.
pub fn press() -> Vec<u8> {
    let to_lab = |black: u8| {
        let corner = move |at: u8| {
            let [c, m, y, k] = [3, 2, 1, 0].map(|bit| (at >> bit) & 1);
            [255 - 50 * (c + m + y) - black * k, 128 + 20 * m - 20 * c, 128 + 20 * y - 20 * c]
        };
        table(4, 3, 2, (0..16).flat_map(corner))
    };
    // The inverse of that, without black ink.
    let inks = |at: u32| {
        let [l, a, b] = [at / 256, at / 16 % 16, at % 16].map(|step| f64::from(step * 17));
        let (sum, a, b) = ((255.0 - l) / 50.0, (a - 128.0) / 20.0, (b - 128.0) / 20.0);
        let cyan = (sum - a - b) / 3.0;
        [cyan, cyan + a, cyan + b, 0.0].map(|ink| (ink.clamp(0.0, 1.0) * 255.0).round() as u8)
    };
    let from_lab = table(3, 4, 16, (0..4096).flat_map(inks));
    let tags = [
        ("wtpt", xyz([0.82, 0.85, 0.62])),
        ("A2B0", to_lab(100)),
        ("A2B1", to_lab(80)),
        ("A2B2", to_lab(60)),
        ("B2A0", from_lab),
    ];
    profile(2, "prtrCMYKLab ", &tags)
}

/// A screen of version 4 with wide primaries and a gamma of 1.8.
pub fn screen() -> Vec<u8> {
    let curve = typed("para", &[vec![0; 4], fixed(&[1.8])].concat());
    let tags = [
        ("wtpt", xyz(D50)),
        ("rXYZ", xyz([0.6, 0.3, 0.02])),
        ("gXYZ", xyz([0.2142, 0.63, 0.06])),
        ("bXYZ", xyz([0.15, 0.07, 0.7449])),
        ("rTRC", curve.clone()),
        ("gTRC", curve.clone()),
        ("bTRC", curve),
    ];
    profile(4, "mntrRGB XYZ ", &tags)
}

/// Linear gray.
pub fn gray() -> Vec<u8> {
    profile(2, "mntrGRAYXYZ ", &[("wtpt", xyz(D50)), ("kTRC", typed("curv", &[0; 4]))])
}
