//! Arrays of zeros, made in the way that costs the fewest page faults.
//!
//! Memory fresh from the system is free until it is touched, which suits a huge array that is mostly
//! left alone. But a page that is read before it is written faults twice, and the second fault
//! interrupts every thread. So an array that will be used all over is written first.

/// How much of an array will be touched.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Use {
    Dense,
    Sparse,
}

pub(crate) fn zeros<T: Clone + Default>(length: usize, usage: Use) -> Vec<T> {
    const PAGE: usize = 4096;
    let mut array = vec![T::default(); length];
    if usage == Use::Dense {
        array.iter_mut().step_by(PAGE / size_of::<T>()).for_each(|value| *value = std::hint::black_box(T::default()));
    }
    array
}

/// Makes an array that holds only zeros long enough.
pub(crate) fn ensure_length<T: Clone + Default>(array: &mut Vec<T>, length: usize) {
    /// A search seldom floods a window that is larger than this.
    const DENSE_BYTES: usize = 1 << 20;
    if array.len() >= length {
        return;
    }
    if length * size_of::<T>() <= DENSE_BYTES {
        array.resize(length, T::default());
    } else {
        *array = zeros(length.next_power_of_two(), Use::Sparse);
    }
}
