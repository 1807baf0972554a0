// Times NTL's zz_pX product. Usage: ntl PRIME TERMS. Prints the nanoseconds of the fastest batch for one product.
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>

int main(int count, char **arguments) {
    if (count != 3) {
        std::fputs("usage: ntl PRIME TERMS\n", stderr);
        return 2;
    }
    const long prime = std::atol(arguments[1]), terms = std::atol(arguments[2]);
    // A prime with enough roots of unity gets NTL's faster, direct transform.
    if ((prime - 1) % (1L << NTL::NextPowerOfTwo(2 * terms)) == 0) {
        NTL::zz_p::UserFFTInit(prime);
    } else {
        NTL::zz_p::init(prime);
    }
    NTL::zz_pX a, b, product;
    NTL::random(a, terms);
    NTL::random(b, terms);
    const long repeats = std::max(1L, (1L << 18) / terms);
    double best = 1e300;
    for (int batch = 0; batch < 7; ++batch) {
        const auto start = std::chrono::steady_clock::now();
        for (long repeat = 0; repeat < repeats; ++repeat) NTL::mul(product, a, b);
        const std::chrono::duration<double, std::nano> time = std::chrono::steady_clock::now() - start;
        best = std::min(best, time.count() / repeats);
    }
    std::printf("%.0f\n", best);
}
