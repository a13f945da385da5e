// The functions of <cmath> that round. The system's library picks their code by processor, and its last bit
// differs between choices and between versions. These are musl's, which cmake/Maths.cmake copies into the
// runtime under the names below, so a built model gives the same results wherever it runs.
#pragma once

namespace elapse::rt::maths {

[[gnu::const]] double log(double) noexcept asm("el_maths_log");
[[gnu::const]] double log10(double) noexcept asm("el_maths_log10");
[[gnu::const]] double log1p(double) noexcept asm("el_maths_log1p");
[[gnu::const]] double exp(double) noexcept asm("el_maths_exp");
[[gnu::const]] double expm1(double) noexcept asm("el_maths_expm1");
[[gnu::const]] double pow(double base, double exponent) noexcept asm("el_maths_pow");
[[gnu::const]] double sin(double) noexcept asm("el_maths_sin");
[[gnu::const]] double cos(double) noexcept asm("el_maths_cos");
[[gnu::const]] double tan(double) noexcept asm("el_maths_tan");
[[gnu::const]] double asin(double) noexcept asm("el_maths_asin");
[[gnu::const]] double acos(double) noexcept asm("el_maths_acos");
[[gnu::const]] double atan2(double y, double x) noexcept asm("el_maths_atan2");
[[gnu::const]] double sinh(double) noexcept asm("el_maths_sinh");
[[gnu::const]] double cosh(double) noexcept asm("el_maths_cosh");
[[gnu::const]] double tanh(double) noexcept asm("el_maths_tanh");
[[gnu::const]] double tgamma(double) noexcept asm("el_maths_tgamma");

}  // namespace elapse::rt::maths
