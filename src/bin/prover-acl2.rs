//! The `prover-acl2` command.

/// With the system's allocator, a fifth of recording went to freeing terms.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    prover::acl2_main()
}
