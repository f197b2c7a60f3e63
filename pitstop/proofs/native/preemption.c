#include "preemption.h"

static void push(int *heap, int size, int job) {
    for (; size && heap[(size - 1) / 2] > job; size = (size - 1) / 2) heap[size] = heap[(size - 1) / 2];
    heap[size] = job;
}

/* `size` is the size after the top has gone. */
static void pop(int *heap, int size) {
    int hole = 0, job = heap[size];
    for (int child = 1; child < size; hole = child, child = 2 * hole + 1) {
        child += child + 1 < size && heap[child + 1] < heap[child];
        if (heap[child] > job) break;
        heap[hole] = heap[child];
    }
    heap[hole] = job;
}

int run_by_rank(int count, const Ticks *ready, const int64_t *arrivals, Ticks *left, int *heap,
                Piece *pieces) {
    int written = 0, waiting = 0, arrived = 0;
    Ticks time = 0;
    while (waiting || arrived < count) {
        if (!waiting) time = max64(time, ready[arrivals[arrived]]);
        while (arrived < count && ready[arrivals[arrived]] <= time)
            push(heap, waiting++, (int)arrivals[arrived++]);
        int job = heap[0];
        Ticks end = min64(time + left[job], arrived < count ? ready[arrivals[arrived]] : INT64_MAX);
        pieces[written++] = (Piece){job, time, end};
        left[job] -= end - time;
        time = end;
        if (!left[job]) pop(heap, --waiting);
    }
    return written;
}
