"""Radix sort and merge sort."""

from libc.string cimport memcpy, memset


cdef void radix_sort(key* keys, int count, key* scratch, int shift) noexcept nogil:
    cdef int[256] slot
    cdef key* source = keys
    cdef key* target = scratch
    cdef word varying = 0
    cdef int i, digit, total
    for i in range(count):
        varying |= keys[i] ^ keys[0]
    while shift < 64 and varying >> shift:
        if not (varying >> shift) & 1:
            shift += 1
            continue
        memset(slot, 0, sizeof(slot))
        for i in range(count):
            slot[(source[i] >> shift) & 255] += 1
        total = 0
        for digit in range(256):
            total += slot[digit]
            slot[digit] = total - slot[digit]
        for i in range(count):
            digit = (source[i] >> shift) & 255
            target[slot[digit]] = source[i]
            slot[digit] += 1
        source, target = target, source
        shift += 8
    if source != keys:
        memcpy(keys, source, count * sizeof(key))


cdef void radix_sort_ints(int* keys, int count, int* scratch) noexcept nogil:
    radix_sort(keys, count, scratch, 0)


cdef void radix_sort_words(word* keys, int count, word* scratch, int low_bit) noexcept nogil:
    radix_sort(keys, count, scratch, low_bit)


cdef void merge_sort(
        int* items, int count, int* scratch, Comparison compare, void* context) noexcept nogil:
    """Stable and bottom-up."""
    cdef Py_ssize_t width = 1, low, middle, high, left, right, i
    while width < count:
        low = 0
        while low < count:
            middle = min(low + width, count)
            high = min(middle + width, count)
            left, right = low, middle
            for i in range(low, high):
                if right == high or (
                        left < middle and compare(context, items[left], items[right]) <= 0):
                    scratch[i] = items[left]
                    left += 1
                else:
                    scratch[i] = items[right]
                    right += 1
            low = high
        memcpy(items, scratch, count * sizeof(int))
        width *= 2
