//! NumPy's array file and a TIFF stack, which both hold a grid's bytes as they come.

use super::Voxels;
use std::io::{self, Write};

/// NumPy's data begin at a multiple of this.
const NPY_ALIGNMENT: usize = 64;

// TIFF's types of value.
const SHORT: u16 = 3;
const LONG: u16 = 4;
const RATIONAL: u16 = 5;
/// The header is followed by the fraction 1/1, which every page gives as its resolution, and then by the voxels.
const ONE_AT: u32 = 8;
const VOXELS_AT: u32 = 16;

pub(super) fn write_npy(voxels: &Voxels, out: &mut impl Write) -> io::Result<()> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    let [z, y, x] = voxels.shape();
    let header = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({z}, {y}, {x}), }}");
    let before = MAGIC.len() + size_of::<u16>();
    let width = (before + header.len() + 1).next_multiple_of(NPY_ALIGNMENT) - before - 1;
    out.write_all(MAGIC)?;
    out.write_all(&(width as u16 + 1).to_le_bytes())?;
    writeln!(out, "{header:width$}")?;
    voxels.write(out)
}

/// A page of one strip for each layer. Their directories come last.
pub(super) fn write_tiff(voxels: &Voxels, out: &mut impl Write) -> io::Result<()> {
    let [pages, rows, columns] = voxels.shape().map(|count| count as u32);
    let end = VOXELS_AT + pages * rows * columns;
    let mut next = end.next_multiple_of(2);
    out.write_all([*b"II*\0", next.to_le_bytes(), [1, 0, 0, 0], [1, 0, 0, 0]].as_flattened())?;
    voxels.write(out)?;
    out.write_all(&[0][..(next - end) as usize])?;
    for page in 0..pages {
        let tags: [(u16, u16, u32); 12] = [
            (256, LONG, columns),
            (257, LONG, rows),
            (258, SHORT, 8), // bits to a sample
            (259, SHORT, 1), // no compression
            (262, SHORT, 1), // zero is black
            (273, LONG, VOXELS_AT + page * rows * columns),
            (277, SHORT, 1), // samples to a pixel
            (278, LONG, rows),
            (279, LONG, rows * columns),
            (282, RATIONAL, ONE_AT),
            (283, RATIONAL, ONE_AT),
            (296, SHORT, 1), // the resolution has no unit
        ];
        let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
        for (tag, kind, value) in tags {
            directory.extend([tag, kind].map(u16::to_le_bytes).as_flattened());
            directory.extend([1, value].map(u32::to_le_bytes).as_flattened());
        }
        next += (directory.len() + size_of::<u32>()) as u32;
        directory.extend(if page + 1 < pages { next } else { 0 }.to_le_bytes());
        out.write_all(&directory)?;
    }
    Ok(())
}
