/* Prints the seconds that CHOLMOD takes to analyse and factor I - theta A / d_max, and the log determinant.
   Usage: cholmod EDGES VERTICES THETA, where EDGES has a header and then a line from,to for each edge, numbered from 0. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <suitesparse/cholmod.h>
#include <time.h>

static double log_determinant(cholmod_factor *factor, cholmod_common *common) {
  cholmod_change_factor(CHOLMOD_REAL, 1, factor->is_super, 1, 1, factor, common);
  const double *values = factor->x;
  double sum = 0;
  if (!factor->is_super) {
    for (size_t column = 0; column < factor->n; column++) sum += log(values[((int *)factor->p)[column]]);
    return 2 * sum;
  }
  const int *first = factor->super, *rows = factor->pi, *starts = factor->px;
  for (size_t s = 0; s < factor->nsuper; s++)
    for (int k = 0; k < first[s + 1] - first[s]; k++) sum += log(values[starts[s] + (size_t)k * (rows[s + 1] - rows[s] + 1)]);
  return 2 * sum;
}

int main(int count, char **words) {
  FILE *file = count == 4 ? fopen(words[1], "r") : NULL;
  if (!file || fscanf(file, "%*s") == EOF) return 2;
  int size = atoi(words[2]), largest = 0, *degrees = calloc(size, sizeof(int));
  cholmod_common common;
  cholmod_start(&common);
  cholmod_triplet *upper = cholmod_allocate_triplet(size, size, 5 * (size_t)size, 1, CHOLMOD_REAL, &common);
  int *rows = upper->i, *columns = upper->j;
  double *values = upper->x;
  for (int v = 0; v < size; v++) rows[v] = columns[v] = v, values[v] = 1;
  size_t at = size;
  for (; at < upper->nzmax && fscanf(file, "%d,%d", rows + at, columns + at) == 2; at++) degrees[rows[at]]++, degrees[columns[at]]++;
  if (at == upper->nzmax) return 2;
  for (int v = 0; v < size; v++) largest = degrees[v] > largest ? degrees[v] : largest;
  for (size_t k = size; k < at; k++) values[k] = -atof(words[3]) / largest;
  upper->nnz = at;
  cholmod_sparse *precision = cholmod_triplet_to_sparse(upper, at, &common);
  cholmod_free_triplet(&upper, &common);

  struct timespec before, after;
  clock_gettime(CLOCK_MONOTONIC, &before);
  cholmod_factor *factor = cholmod_analyze(precision, &common);
  cholmod_factorize(precision, factor, &common);
  clock_gettime(CLOCK_MONOTONIC, &after);
  printf("%.5f %.6f\n", after.tv_sec - before.tv_sec + (after.tv_nsec - before.tv_nsec) / 1e9, log_determinant(factor, &common));
  return common.status != CHOLMOD_OK;
}
