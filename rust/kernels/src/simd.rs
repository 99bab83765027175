//! The choice of instruction set, made once at run time.
//!
//! Kernels are branch-free scalar code, compiled once for each set and vectorised by the compiler.
//! None uses a fused multiply-add, so every set gives the same bits.

use std::sync::OnceLock;

use pulp::{Arch, Simd, WithSimd};

/// The instruction sets that this processor has, widest first. The last is `"portable"`.
pub fn available() -> Vec<(&'static str, Arch)> {
    let mut sets = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        sets.extend(pulp::x86::V4::try_new().map(|set| ("avx512", Arch::V4(set))));
        sets.extend(pulp::x86::V3::try_new().map(|set| ("avx2", Arch::V3(set))));
    }
    #[cfg(target_arch = "aarch64")]
    sets.extend(pulp::aarch64::Neon::try_new().map(|set| ("neon", Arch::Neon(set))));
    sets.push(("portable", Arch::Scalar));
    sets
}

/// The set in use: the one that `HOPSHEET_SIMD` names if the processor has it, else the widest.
pub fn chosen() -> (&'static str, Arch) {
    static CHOSEN: OnceLock<(&'static str, Arch)> = OnceLock::new();
    *CHOSEN.get_or_init(|| {
        let sets = available();
        let wanted = std::env::var("HOPSHEET_SIMD").unwrap_or_default();
        *sets.iter().find(|set| set.0 == wanted).unwrap_or(&sets[0])
    })
}

/// Runs `work` compiled for the chosen set. Whatever it should vectorise must be `inline(always)`.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    struct Work<F>(F);
    impl<T, F: FnOnce() -> T> WithSimd for Work<F> {
        type Output = T;
        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> T {
            (self.0)()
        }
    }
    chosen().1.dispatch(Work(work))
}

/// Hints that `count` numbers at `first` will soon be read. Any address is harmless.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn prefetch(first: *const f64, count: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        const IN_CACHE_LINE: usize = 8;
        for n in (0..count).step_by(IN_CACHE_LINE) {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(first.wrapping_add(n).cast());
        }
    }
}
