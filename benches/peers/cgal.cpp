// Times CGAL's analysis of the plane curve on standard input, given as lines "i j c" for the terms c x^i y^j.
// Prints the seconds, the event lines and the arcs over all intervals between them.
#include <CGAL/Algebraic_kernel_d_2.h>
#include <CGAL/CORE_BigInt.h>

#include <chrono>
#include <iostream>
#include <vector>

using Kernel = CGAL::Algebraic_kernel_d_2<CORE::BigInt>;
using Polynomial = Kernel::Polynomial_2;

int main() {
    std::vector<std::pair<CGAL::Exponent_vector, CORE::BigInt>> terms;
    int i, j;
    for (std::string c; std::cin >> i >> j >> c;) terms.emplace_back(CGAL::Exponent_vector(i, j), CORE::BigInt(c.c_str()));
    Polynomial f = CGAL::Polynomial_traits_d<Polynomial>::Construct_polynomial()(terms.begin(), terms.end());

    auto start = std::chrono::steady_clock::now();
    Kernel kernel;
    auto curve = kernel.construct_curve_2_object()(f);
    // The analysis is lazy: asking for every status line completes it.
    int events = curve.number_of_status_lines_with_event(), arcs = 0;
    for (int k = 0; k < events; ++k) curve.status_line_at_event(k);
    for (int k = 0; k <= events; ++k) arcs += curve.status_line_of_interval(k).number_of_events();
    std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << seconds.count() << ' ' << events << ' ' << arcs << '\n';
}
