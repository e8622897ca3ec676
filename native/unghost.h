/* Everything that jextract reads. symbols.txt picks what it binds. */

#include <cblas.h>
#include <fftw3.h>
#include <lapacke.h>

/* Ends OpenBLAS's worker threads. The library exports it but declares it in no installed header. */
int blas_thread_shutdown_(void);
