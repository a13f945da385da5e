// The few steps of MPI that experiments use. Only a model built with `--mpi` has them, so they are weak: in
// any other, their addresses are null.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((weak)) void el_mpi_join(int* rank, int* size);
__attribute__((weak)) void el_mpi_leave(void);
__attribute__((weak)) void el_mpi_send(int rank, const char* bytes, int count);
// The size of a message that has arrived, and its sender; -1 if there is none.
__attribute__((weak)) int el_mpi_peek(int* sender);
__attribute__((weak)) void el_mpi_receive(int sender, char* bytes, int count);

#ifdef __cplusplus
}
#endif
