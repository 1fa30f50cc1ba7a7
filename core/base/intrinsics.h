/* Bit intrinsics. The instruction set is an argument, chosen at run time, and
 * every level gives identical results. */
#ifndef ISOKIT_INTRINSICS_H
#define ISOKIT_INTRINSICS_H

#include <stddef.h>
#include <stdint.h>

enum { ISOKIT_PORTABLE = 0, ISOKIT_POPCNT = 1, ISOKIT_AVX2 = 2, ISOKIT_AVX512 = 3 };

#if defined(__GNUC__) && defined(__x86_64__)
#define ISOKIT_X86 1
#include <immintrin.h>
#endif

#if defined(__GNUC__)
#define isokit_prefetch(address) __builtin_prefetch(address)
#else
#define isokit_prefetch(address) ((void)0)
#endif

static inline int isokit_best_simd(void) {
#ifdef ISOKIT_X86
    if (__builtin_cpu_supports("popcnt")) {
        if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return ISOKIT_POPCNT;
        return __builtin_cpu_supports("avx512f") ? ISOKIT_AVX512 : ISOKIT_AVX2;
    }
#endif
    return ISOKIT_PORTABLE;
}

static inline int isokit_popcount(uint64_t x, int simd) {
#ifdef ISOKIT_X86
    if (__builtin_expect(simd != ISOKIT_PORTABLE, 1)) {
        __asm__ volatile("popcnt %0, %0" : "+r"(x) : : "cc");
        return (int)x;
    }
#elif defined(__GNUC__) && defined(__aarch64__)
    if (simd == ISOKIT_PORTABLE) return __builtin_popcountll(x);
#endif
    x -= (x >> 1) & 0x5555555555555555ULL;
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL);
    x = (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0fULL;
    return (int)((x * 0x0101010101010101ULL) >> 56);
}

/* x must not be zero. */
static inline int isokit_lowest_bit(uint64_t x) {
#if defined(__GNUC__)
    return __builtin_ctzll(x);
#else
    return isokit_popcount((x & (0 - x)) - 1, ISOKIT_PORTABLE);
#endif
}

/* The low word of a product; the high word goes to *high. */
static inline uint64_t isokit_multiply_wide(uint64_t a, uint64_t b, uint64_t *high) {
#ifdef __SIZEOF_INT128__
    unsigned __int128 product = (unsigned __int128)a * b;
    *high = (uint64_t)(product >> 64);
    return (uint64_t)product;
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t middle = a1 * b0 + (a0 * b0 >> 32);
    *high = a1 * b1 + (middle >> 32) + ((a0 * b1 + (uint32_t)middle) >> 32);
    return a * b;
#endif
}

#ifdef ISOKIT_X86
/* The bits in each byte, by nibble look-up (Mula, Kurz and Lemire). */
__attribute__((target("avx2"))) static inline __m256i isokit_count_bytes(__m256i x) {
    const __m256i table = _mm256_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4,
                                           0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4);
    const __m256i nibble = _mm256_set1_epi8(15);
    return _mm256_add_epi8(
        _mm256_shuffle_epi8(table, _mm256_and_si256(x, nibble)),
        _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16(x, 4), nibble)));
}

#define ISOKIT_LOAD(address) _mm256_loadu_si256((const __m256i *)(address))

/* Needs four words or more: the last vector of a row may overlap the one before it. */
__attribute__((target("avx2"))) static inline void isokit_count_rows_avx2(
    const uint64_t *rows, int words, const int *vertices, int count,
    const uint64_t *mask, int *tally) {
    const size_t last = words - 4, whole = (words - 1) & ~3;
    const __m256i zero = _mm256_setzero_si256();
    const __m256i last_mask = _mm256_andnot_si256(
        _mm256_cmpgt_epi64(_mm256_set1_epi64x(whole - last), _mm256_setr_epi64x(0, 1, 2, 3)),
        ISOKIT_LOAD(mask + last));
    for (int i = 0; i < count; i++) {
        const uint64_t *row = rows + (size_t)vertices[i] * words;
        __m256i sum = _mm256_sad_epu8(
            isokit_count_bytes(_mm256_and_si256(ISOKIT_LOAD(row + last), last_mask)), zero);
        for (size_t k = 0; k < whole; k += 4) {
            __m256i x = _mm256_and_si256(ISOKIT_LOAD(row + k), ISOKIT_LOAD(mask + k));
            sum = _mm256_add_epi64(sum, _mm256_sad_epu8(isokit_count_bytes(x), zero));
        }
        __m128i half =
            _mm_add_epi64(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
        tally[vertices[i]] = _mm_cvtsi128_si32(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half)));
    }
}
#endif

static inline void isokit_count_rows_by_words(const uint64_t *rows, int words, const int *vertices,
                                              int count, const uint64_t *mask, int *tally,
                                              int simd) {
    for (int i = 0; i < count; i++) {
        const uint64_t *row = rows + (size_t)vertices[i] * words;
        int total = 0;
        for (int k = 0; k < words; k++) total += isokit_popcount(row[k] & mask[k], simd);
        tally[vertices[i]] = total;
    }
}

/* tally[v] = popcount(row v & mask) for each listed v. */
static inline void isokit_count_rows(const uint64_t *rows, int words, const int *vertices,
                                     int count, const uint64_t *mask, int *tally, int simd) {
#ifdef ISOKIT_X86
    if (simd >= ISOKIT_AVX2 && words >= 8) {
        isokit_count_rows_avx2(rows, words, vertices, count, mask, tally);
        return;
    }
#endif
    /* Constant widths let the compiler unroll the rows. */
#define ISOKIT_WIDTH(width) \
    case width: isokit_count_rows_by_words(rows, width, vertices, count, mask, tally, 1); break;
    switch (simd == ISOKIT_PORTABLE ? 0 : words) {
        ISOKIT_WIDTH(2) ISOKIT_WIDTH(3) ISOKIT_WIDTH(4)
        ISOKIT_WIDTH(5) ISOKIT_WIDTH(6) ISOKIT_WIDTH(7)
        default: isokit_count_rows_by_words(rows, words, vertices, count, mask, tally, simd);
    }
}

/* A flag that one thread raises and others watch, and a counter that hands out tickets. */
#if defined(__GNUC__)
#define isokit_next_ticket(counter) __atomic_fetch_add(counter, 1, __ATOMIC_RELAXED)
#define isokit_flag_raise(flag) __atomic_store_n(flag, 1, __ATOMIC_RELAXED)
#define isokit_flag_raised(flag) __atomic_load_n(flag, __ATOMIC_RELAXED)
#else
#include <intrin.h>
#define isokit_next_ticket(counter) _InterlockedExchangeAdd((volatile long *)(counter), 1)
#define isokit_flag_raise(flag) (*(volatile int *)(flag) = 1)
#define isokit_flag_raised(flag) (*(volatile int *)(flag))
#endif

#endif
