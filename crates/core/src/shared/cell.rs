//! Atomics that can be cloned, so that a whole controller can be snapshotted.

use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU8, AtomicU32};

/// 32 bits that an interrupt and the main loop both see.
#[derive(Debug)]
pub(crate) struct Word(AtomicU32);

impl Word {
    pub const fn new() -> Self {
        Self(AtomicU32::new(0))
    }

    #[inline]
    pub fn get(&self) -> u32 {
        self.0.load(Relaxed)
    }

    #[inline]
    pub fn set(&self, value: u32) {
        self.0.store(value, Relaxed);
    }

    /// Reads the word, and everything written before it was published.
    #[inline]
    pub fn acquire(&self) -> u32 {
        self.0.load(Acquire)
    }

    #[inline]
    pub fn publish(&self, value: u32) {
        self.0.store(value, Release);
    }

    pub fn raise(&self, bits: u32) {
        self.0.fetch_or(bits, AcqRel);
    }

    pub fn lower(&self, bits: u32) {
        self.0.fetch_and(!bits, AcqRel);
    }
}

impl Clone for Word {
    fn clone(&self) -> Self {
        Self(AtomicU32::new(self.get()))
    }
}

/// A queue of bytes with one writer and one reader, who need no lock because
/// each owns one of the two counters. `N` is a power of two.
#[derive(Debug)]
pub(crate) struct ByteRing<const N: usize> {
    bytes: [AtomicU8; N],
    written: Word,
    read: Word,
}

impl<const N: usize> ByteRing<N> {
    pub const fn new() -> Self {
        const { assert!(N.is_power_of_two()) };
        Self { bytes: [const { AtomicU8::new(0) }; N], written: Word::new(), read: Word::new() }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.written.acquire().wrapping_sub(self.read.acquire()) as usize
    }

    /// How many bytes have ever been pushed, modulo 2³².
    pub fn written(&self) -> u32 {
        self.written.acquire()
    }

    /// How many bytes have ever been popped, modulo 2³².
    pub fn read(&self) -> u32 {
        self.read.get()
    }

    /// Adds the byte unless the ring already holds `limit`.
    #[inline]
    pub fn push(&self, byte: u8, limit: usize) -> bool {
        if self.len() >= limit.min(N) {
            return false;
        }
        let at = self.written.get();
        self.bytes[at as usize % N].store(byte, Relaxed);
        self.written.publish(at.wrapping_add(1));
        true
    }

    #[inline]
    pub fn pop(&self) -> Option<u8> {
        let at = self.read.get();
        if at == self.written.acquire() {
            return None;
        }
        let byte = self.bytes[at as usize % N].load(Relaxed);
        self.read.publish(at.wrapping_add(1));
        Some(byte)
    }

    /// The reader drops everything.
    pub fn clear(&self) {
        self.read.publish(self.written.acquire());
    }

    pub fn iter(&self) -> impl Iterator<Item = u8> {
        let first = self.read.get() as usize % N;
        (first..first + self.len()).map(|at| self.bytes[at % N].load(Relaxed))
    }
}

impl<const N: usize> Clone for ByteRing<N> {
    fn clone(&self) -> Self {
        Self {
            bytes: core::array::from_fn(|at| AtomicU8::new(self.bytes[at].load(Relaxed))),
            written: self.written.clone(),
            read: self.read.clone(),
        }
    }
}
