/* The C interface under monoslice's libfrobby. It is private to that library.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef MONOSLICE_FROBBY_H
#define MONOSLICE_FROBBY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the functions return. */
enum {
  MONOSLICE_OK = 0,
  /* There is no such result; each function says when. */
  MONOSLICE_NONE = 1,
  /* A callback asked to stop. */
  MONOSLICE_STOPPED = 2,
  /* See monoslice_last_error. */
  MONOSLICE_FAILED = 3
};

/* What monoslice_compute gives its consumer. */
enum {
  /* One polynomial: the numerator of the Hilbert series, in all variables or in one. */
  MONOSLICE_MULTIGRADED_NUMERATOR = 0,
  MONOSLICE_UNIVARIATE_NUMERATOR = 1,
  /* An ideal for each irreducible component. */
  MONOSLICE_COMPONENTS = 2,
  /* One list, with the product of the generators of each irreducible component. For the zero
   * ideal there is no list, and the status is MONOSLICE_NONE. */
  MONOSLICE_ENCODED_COMPONENTS = 3,
  /* One list: the maximal standard monomials. */
  MONOSLICE_SOCLE = 4,
  /* An ideal for each primary component, or for each associated prime. */
  MONOSLICE_PRIMARY_COMPONENTS = 5,
  MONOSLICE_ASSOCIATED_PRIMES = 6
};

/* An integer of any size, with the least significant word first. Zero needs no words. */
typedef struct {
  const uint64_t *words;
  size_t length;
  bool negative;
} monoslice_integer;

/* A variable, counted from 0, with its positive exponent. */
typedef struct {
  size_t variable;
  monoslice_integer exponent;
} monoslice_power;

/* Takes ideals, lists or polynomials: for each, begin, then its terms, then end. The coefficient
 * is 1 except in a polynomial. The callbacks run on the calling thread only, and what they are given
 * lasts until they return. They return false to stop, and must not throw or longjmp. */
typedef struct {
  void *context;
  bool (*begin)(void *context, size_t variables);
  bool (*term)(void *context, monoslice_integer coefficient, const monoslice_power *powers,
               size_t count);
  bool (*end)(void *context);
} monoslice_consumer;

/* A monomial ideal. Several threads may compute with one, while none changes it. */
typedef struct monoslice_ideal monoslice_ideal;

/* The zero ideal. */
monoslice_ideal *monoslice_ideal_new(size_t variables);
monoslice_ideal *monoslice_ideal_clone(const monoslice_ideal *ideal);
void monoslice_ideal_free(monoslice_ideal *ideal);

/* Appends the next exponent, generator after generator. Those that the last generator still lacks
 * are 0. In a ring without variables, each call adds the generator 1. Fails if it is negative. */
int monoslice_ideal_push(monoslice_ideal *ideal, monoslice_integer exponent);

int monoslice_compute(const monoslice_ideal *ideal, int what, const monoslice_consumer *consumer);

/* One ideal: the minimal generators of the Alexander dual at the only generator of point, or if
 * that is null at the lcm of the minimal generators. MONOSLICE_NONE, with no ideal, if point is not
 * one monomial of the same ring that this lcm divides. */
int monoslice_dual(const monoslice_ideal *ideal, const monoslice_ideal *point,
                   const monoslice_consumer *consumer);

/* One list, with a maximal standard monomial of the greatest weighted degree. There is a weight
 * for each variable. MONOSLICE_NONE, after an empty list, if there is no such monomial. */
int monoslice_maximize(const monoslice_ideal *ideal, const monoslice_integer *weights,
                       const monoslice_consumer *consumer);

/* The Krull dimension of the quotient ring, which is -1 for the unit ideal. */
int monoslice_dimension(const monoslice_ideal *ideal, ptrdiff_t *dimension);

/* Why this thread's last call with the status MONOSLICE_FAILED failed. The text lasts until its
 * next such call. */
const char *monoslice_last_error(void);

#ifdef __cplusplus
}
#endif

#endif
