// Installed as source, and compiled by `elapse build --mpi`. MPI's default handler ends the job on an error.
#include "mpi_bridge.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>

enum { kTag = 1 };

// A send does not wait, or two ranks that sent each other large messages would both wait for ever.
struct Posted {
  struct Posted* next;
  MPI_Request request;
  char bytes[];
};
static struct Posted* posted;

static void freeDelivered(void) {
  for (struct Posted** link = &posted; *link != NULL;) {
    struct Posted* message = *link;
    int isDelivered = 0;
    MPI_Test(&message->request, &isDelivered, MPI_STATUS_IGNORE);
    if (isDelivered) {
      *link = message->next;
      free(message);
    } else {
      link = &message->next;
    }
  }
}

void el_mpi_join(int* rank, int* size) {
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
}

void el_mpi_leave(void) {
  while (posted != NULL) freeDelivered();
  MPI_Finalize();
}

void el_mpi_send(int rank, const char* bytes, int count) {
  struct Posted* message = malloc(sizeof *message + (size_t)count);
  if (message == NULL) abort();
  memcpy(message->bytes, bytes, (size_t)count);
  message->next = posted;
  posted = message;
  MPI_Isend(message->bytes, count, MPI_BYTE, rank, kTag, MPI_COMM_WORLD, &message->request);
}

int el_mpi_peek(int* sender) {
  int hasArrived = 0;
  int count = -1;
  MPI_Status status;
  freeDelivered();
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
