//! What is refused for its size.

use super::{ejvm, load};
use crate::machines::intvm::symbols::MAX_INSTRUCTIONS;
use crate::model::Setup;
use crate::source::codes;

#[test]
fn a_stack_above_128_mib_is_refused() {
    let program = load("ejvm", ejvm("NOP", "").replace('|', "\n")).unwrap();
    let refusal = |bytes| {
        let setup = Setup {
            stack_size: Some(bytes),
            ..Setup::default()
        };
        program.image.boot(&setup).err().map(|error| error.code)
    };
    assert_eq!(refusal(128 << 20), None);
    assert_eq!(refusal((128 << 20) + 1), Some(codes::BAD_ARGUMENTS));
    assert_eq!(refusal(4_000_000_000), Some(codes::BAD_ARGUMENTS));
}

/// A Mic-1 binary with an empty pool and this code.
fn jas_binary(code: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    for word in [0x1DEA_DFAD, 0x1_0000, 0, 0, code.len() as u32] {
        bytes.extend(word.to_be_bytes());
    }
    bytes.extend(code);
    bytes
}

#[test]
fn a_program_with_too_many_instructions_is_refused() {
    let nops = vec![0; MAX_INSTRUCTIONS + 1];
    let rejection = load("jas", jas_binary(&nops)).err().unwrap();
    assert_eq!(rejection.first_error().code, codes::LIMIT_EXCEEDED);
}

#[test]
fn a_few_jumps_into_instructions_load_and_a_tangle_is_refused() {
    // Each IFEQ jumps to the 0 of the BIPUSH after it, which is a NOP.
    let tangle = |jumps| load("jas", jas_binary(&[0x99, 0, 4, 0x10, 0].repeat(jumps)));
    assert!(tangle(20).is_ok());
    let rejection = tangle(1000).err().unwrap();
    assert!(rejection.first_error().message.contains("damaged"));
}

#[test]
fn a_flood_of_defects_gives_a_bounded_list_of_warnings() {
    const NETIN: u8 = 0xE3;
    let program = load("jas", jas_binary(&[NETIN; 30_000])).unwrap();
    assert!(program.lints.len() < 20_000);
    assert_eq!(program.lints[0].code, codes::UNSUPPORTED);
    assert_eq!(program.lints.last().unwrap().code, codes::TOO_MANY_PROBLEMS);
}
