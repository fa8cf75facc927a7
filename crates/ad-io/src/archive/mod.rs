//! Compressed files, and files that hold several arrays.

#[cfg(feature = "mat")]
pub(crate) mod mat;
#[cfg(feature = "zip")]
pub(crate) mod npz;
#[cfg(feature = "zip")]
pub(crate) mod package;
#[cfg(any(feature = "mat", feature = "zip"))]
mod parts;
#[cfg(feature = "xlsx")]
pub(crate) mod xlsx;
#[cfg(feature = "zip")]
mod zip;

use crate::error::{Error, Origin, Result};
use crate::input::Bytes;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// The bytes without their layer of gzip, and whether they had one.
pub(crate) fn inflated(mut bytes: Bytes, origin: &Origin) -> Result<(Bytes, bool)> {
    if bytes.peek(2).map_err(|error| origin.unreadable(error))? != GZIP_MAGIC {
        return Ok((bytes, false));
    }
    #[cfg(feature = "gzip")]
    {
        let decoder = flate2::read::MultiGzDecoder::new(bytes.into_reader());
        Ok((Bytes::Stream(Box::new(Expanding::new(decoder))), true))
    }
    #[cfg(not(feature = "gzip"))]
    Err(lacks_feature("compressed with gzip", "gzip", origin))
}

#[allow(dead_code, reason = "a build with every feature lacks none")]
pub(crate) fn lacks_feature(what: &str, feature: &str, origin: &Origin) -> Error {
    origin.error(format!(
        "it is {what}; export it as CSV, or build ad-io with the feature `{feature}`"
    ))
}

#[cfg(feature = "gzip")]
pub(crate) use expanding::Expanding;

#[cfg(feature = "gzip")]
mod expanding {
    use std::io::{self, ErrorKind, Read};

    use crate::MAX_EXPANDED_BYTES;

    /// A decompressor that stops at the limit, and whose faults come with a remedy.
    pub(crate) struct Expanding<R> {
        decoder: R,
        room: u64,
    }

    impl<R> Expanding<R> {
        pub(crate) fn new(decoder: R) -> Self {
            Self { decoder, room: MAX_EXPANDED_BYTES }
        }
    }

    impl<R: Read> Read for Expanding<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
                ErrorKind::InvalidData | ErrorKind::InvalidInput | ErrorKind::UnexpectedEof => {
                    io::Error::other(format!(
                        "its compressed data are damaged or cut short ({error}); copy it again"
                    ))
                }
                _ => error,
            })?;
            self.room = self.room.checked_sub(count as u64).ok_or_else(|| {
                let reason = format!(
                    "it expands past the limit of {MAX_EXPANDED_BYTES} bytes; decompress it first"
                );
                io::Error::new(ErrorKind::FileTooLarge, reason)
            })?;
            Ok(count)
        }
    }

    #[test]
    fn expansion_stops_at_the_limit() {
        let mut endless = Expanding { decoder: io::repeat(0), room: 100_000 };
        let error = io::copy(&mut endless, &mut io::sink()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::FileTooLarge);
    }
}
