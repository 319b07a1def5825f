// The mixture's value, gradient and Hessian, derived and vectorised by hand: the practical limit.
// It reads the file that its argument names, and prints as timing.py does.
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

volatile double sink;  // keeps every sum alive

int main(int argc, char **argv)
{
    FILE *file = argc > 1 ? fopen(argv[1], "r") : NULL;
    if (!file || fscanf(file, "%*s") == EOF)
        return 2;
    int n = 0;
    double *y = malloc(sizeof(double) << 24);
    while (n < 1 << 24 && fscanf(file, "%lf", y + n) == 1)
        n++;

    double p[] = {0.1, 0.2, 1.8, -0.1, -0.5}, best = 1e9, figures[2];
    for (int run = 0; run < 200; run++) {
        p[0] += 1e-11;
        double start = omp_get_wtime(), w = 1 / (1 + exp(-p[0])), a = exp(-p[3]), b = exp(-p[4]);
        double f = 0, g0 = 0, g1 = 0, g2 = 0, g3 = 0, g4 = 0, h00 = 0, h01 = 0, h02 = 0, h03 = 0, h04 = 0;
        double h11 = 0, h12 = 0, h13 = 0, h14 = 0, h22 = 0, h23 = 0, h24 = 0, h33 = 0, h34 = 0, h44 = 0;
#pragma omp parallel for simd reduction(+ : f, g0, g1, g2, g3, g4, h00, h01, h02, h03, h04, h11, h12, h13, h14, h22, h23, h24, h33, h34, h44)
        for (int i = 0; i < n; i++) {
            double u = (y[i] - p[1]) * a, v = (y[i] - p[2]) * b;
            double first = w * a * exp(-0.5 * u * u), total = first + (1 - w) * b * exp(-0.5 * v * v);
            double r = first / total, q = 1 - r, k = r * q;                  // the posterior shares
            double d1 = u * a, d2 = -v * b, d3 = u * u - 1, d4 = 1 - v * v;  // slopes of the log odds
            f += log(total), g0 += r - w, g1 += r * d1, g2 -= q * d2, g3 += r * d3, g4 -= q * d4;
            h00 += k - w * (1 - w), h01 += k * d1, h02 += k * d2, h03 += k * d3, h04 += k * d4;
            h11 += k * d1 * d1 - r * a * a, h12 += k * d1 * d2, h13 += k * d1 * d3 - 2 * r * d1, h14 += k * d1 * d4;
            h22 += k * d2 * d2 - q * b * b, h23 += k * d2 * d3, h24 += k * d2 * d4 + 2 * q * d2;
            h33 += k * d3 * d3 - 2 * r * u * u, h34 += k * d3 * d4, h44 += k * d4 * d4 - 2 * q * v * v;
        }
        best = fmin(best, omp_get_wtime() - start);
        sink = f + g0 + g1 + g2 + g3 + g4 + h02 + h03 + h04 + h11 + h12 + h13 + h14 + h22 + h23 + h24 + h33 + h34 + h44;
        figures[0] = h00 / n, figures[1] = h01 / n;
    }
    printf("mixture %.3f %.12g %.12g\n", 1e3 * best, figures[0], figures[1]);
}
