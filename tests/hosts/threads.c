/* For ThreadSanitizer: threads share programs, compile their own, and stop one another's machines. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#include "tests/hosts/tour.h"

enum { THREADS = 4, ROUNDS = 5, MOST_TRIPS = 64 };

static esovm_program *shared[MOST_TRIPS];
static esovm_machine *endless[THREADS];

static void *travel(void *slot) {
    size_t index = (size_t)((esovm_machine **)slot - endless);
    for (size_t turn = 0; turn < ROUNDS * trip_count; turn++) {
        const Trip *trip = &trips[turn % trip_count];
        esovm_program *program = shared[turn % trip_count];
        require(take_trip(trip) == trip->status, "the status is wrong", trip);
        require(!program || run_trip(trip, program) == trip->status, "the shared status is wrong", trip);
    }
    esovm_stop(endless[(index + 1) % THREADS]);
    require(esovm_run(endless[index], ESOVM_NO_BUDGET) == ESOVM_STOPPED, "it did not stop", NULL);
    return NULL;
}

int main(void) {
    require(trip_count <= MOST_TRIPS, "there are too many trips", NULL);
    for (size_t i = 0; i < trip_count; i++) load_trip(&trips[i], &shared[i]);
    esovm_program *loop;
    require(load_trip(&(Trip){"wordy", .source = "LABEL 1 GOTO 1"}, &loop) == ESOVM_OK, "no loop", NULL);
    for (int i = 0; i < THREADS; i++)
        require(esovm_start(loop, 0, 0, &endless[i]) == ESOVM_OK, "no machine", NULL);
    esovm_program_free(loop);

    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++)
        require(!pthread_create(&threads[i], NULL, travel, &endless[i]), "no thread", NULL);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    for (int i = 0; i < THREADS; i++) esovm_machine_free(endless[i]);
    for (size_t i = 0; i < trip_count; i++) esovm_program_free(shared[i]);
    puts("the threads did not meet");
    return 0;
}
