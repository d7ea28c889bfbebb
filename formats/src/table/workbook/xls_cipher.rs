//! Opens an xls workbook that is only protected against changes. Excel encrypts such a one under a
//! published password, which every spreadsheet tries before it asks for one; see [MS-OFFCRYPTO].

use super::biff::{BEGIN, PASSWORD, Record, Records, SHEET};
use crate::error::TableProblem;
use rc4::{KeyInit, Rc4, StreamCipher};

const PUBLISHED_PASSWORD: &str = "VelvetSweatshop";
/// Bytes of the stream after which the key changes.
const BLOCK: usize = 1024;
/// The kinds of record that stay plain.
const PLAIN: [u16; 7] = [BEGIN, PASSWORD, 0x0194, 0x0195, 0x00e1, 0x0196, 0x0138];

pub(super) enum Cipher {
    /// That of Excel 97.
    Md5([u8; 5]),
    /// That of Excel 2002 and later, with the bytes in a key.
    Sha1([u8; 20], usize),
}

impl Cipher {
    /// The cipher that a record describes, if the published password opens it.
    pub fn new(mut record: Record) -> Result<Self, TableProblem> {
        let cipher = Self::described(&mut record).ok_or(TableProblem::Encrypted)?;
        let mut keys = cipher.keys(0);
        let mut sample: [u8; 16] = record.bytes().ok_or(TableProblem::Encrypted)?;
        keys.apply_keystream(&mut sample);
        let (hash, stored) = match cipher {
            Self::Md5(_) => (md5::compute(sample).to_vec(), record.bytes::<16>()),
            Self::Sha1(..) => {
                (sha1(&sample).to_vec(), record.skip(4).and_then(|()| record.bytes()))
            }
        };
        let mut stored = stored.ok_or(TableProblem::Encrypted)?;
        keys.apply_keystream(&mut stored);
        if hash.starts_with(&stored) { Ok(cipher) } else { Err(TableProblem::Password) }
    }

    fn described(record: &mut Record) -> Option<Self> {
        let password =
            PUBLISHED_PASSWORD.bytes().flat_map(|letter| [letter, 0]).collect::<Vec<_>>();
        match [record.u16()?, record.u16()?, record.u16()?] {
            [1, 1, 1] => {
                let salted = [&md5::compute(password)[..5], &record.bytes::<16>()?].concat();
                Some(Self::Md5(*md5::compute(salted.repeat(16)).first_chunk()?))
            }
            [1, 2..=4, 2] => {
                let header = record.skip(4).and_then(|()| record.u32())? as usize;
                let bits = record.skip(16).and_then(|()| record.u32())? as usize;
                // The rest of the header, and the length of the salt.
                record.skip(header.checked_sub(20)?)?;
                record.skip(4)?;
                let secret = sha1(&[&record.bytes::<16>()?[..], &password].concat());
                Some(Self::Sha1(secret, (bits / 8).clamp(5, 16)))
            }
            _ => None,
        }
    }

    fn keys(&self, block: usize) -> Rc4 {
        let block = (block as u32).to_le_bytes();
        let key = match self {
            Self::Md5(secret) => md5::compute([&secret[..], &block].concat()).to_vec(),
            Self::Sha1(secret, length) => {
                let mut key = sha1(&[&secret[..], &block].concat())[..*length].to_vec();
                // A key of 40 bits is filled up with zeros.
                key.resize(if *length == 5 { 16 } else { *length }, 0);
                key
            }
        };
        Rc4::new_from_slice(&key).expect("a key has at most 16 bytes")
    }

    /// The stream with the records after the one that describes the cipher made plain.
    pub fn decrypt(&self, stream: &[u8]) -> Vec<u8> {
        let mut plain = stream.to_vec();
        for (number, block) in plain.chunks_mut(BLOCK).enumerate() {
            self.keys(number).apply_keystream(block);
        }
        let (mut start, mut has_begun) = (0, false);
        for (kind, record) in Records(stream) {
            let kept = match kind {
                _ if !has_begun || PLAIN.contains(&kind) => record.left(),
                SHEET => record.left().min(4),
                _ => 0,
            };
            let kept = start..start + 4 + kept;
            plain[kept.clone()].copy_from_slice(&stream[kept]);
            start += 4 + record.left();
            has_begun |= kind == PASSWORD;
        }
        plain
    }
}

fn sha1(bytes: &[u8]) -> [u8; 20] {
    sha1_smol::Sha1::from(bytes).digest().bytes()
}
