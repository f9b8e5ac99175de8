//! Any bytes give a matrix or a refusal. A matrix is the same after CRLF, UTF-16 and writing it out.
#![no_main]

use libfuzzer_sys::fuzz_target;
use zsnf::{ErrorKind, Matrix};

fuzz_target!(|bytes: &[u8]| {
    let matrix = match Matrix::read(bytes) {
        Ok(matrix) => matrix,
        Err(error) => {
            assert!(matches!(error.kind(), ErrorKind::Input | ErrorKind::SizeLimit), "{error}");
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
            return;
        }
    };
    let mut sms = Vec::new();
    matrix.write_sms(&mut sms).unwrap();
    assert_eq!(Matrix::read(&sms[..]).as_ref(), Ok(&matrix));
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\0', '\r', '\u{feff}'])) {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(Matrix::read(&utf16[..]), Ok(matrix));
    }
});
