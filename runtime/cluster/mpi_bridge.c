// Installed as source, and compiled by `elapse build --mpi`. MPI's default handler ends the job on an error.
#include "mpi_bridge.h"

#include <mpi.h>
#include <stddef.h>

enum { kTag = 1 };

void el_mpi_join(int* rank, int* size) {
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
}

void el_mpi_leave(void) { MPI_Finalize(); }

void el_mpi_send(int rank, const char* bytes, int count) {
  MPI_Send(bytes, count, MPI_BYTE, rank, kTag, MPI_COMM_WORLD);
}

int el_mpi_peek(int* sender) {
  int hasArrived = 0;
  int count = -1;
  MPI_Status status;
  MPI_Iprobe(MPI_ANY_SOURCE, kTag, MPI_COMM_WORLD, &hasArrived, &status);
  if (hasArrived) {
    *sender = status.MPI_SOURCE;
    MPI_Get_count(&status, MPI_BYTE, &count);
  }
  return count;
}

void el_mpi_receive(int sender, char* bytes, int count) {
  MPI_Recv(bytes, count, MPI_BYTE, sender, kTag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}
