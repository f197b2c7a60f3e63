/* A flow shop as a packing. Each visit of a job to a machine is a job of its own that only that machine can
   run, numbered by machine and then job. A visit may start before the job's previous one ends, at a price.

   The last machine's jobs sit at the end of their windows and the others' at the start, which for two
   machines loses nothing. */
#ifndef PITSTOP_WINDOWS_FLOW_H
#define PITSTOP_WINDOWS_FLOW_H

#include "packing.h"

struct Flow {
    int job_count;    /* of the shop, which is how far apart a job's visits are numbered */
    Span *runs;       /* by visit */
    Strain *overlaps; /* by visit: with the one before */
};

/* What a visit's overlaps would cost if it could start anywhere from `earliest` to `latest`. */
double overlap_price(const Packing *packing, const Window *window, int visit, Ticks earliest, Ticks latest);

/* What the change adds to the price of overlaps. Its windows are on one machine. */
double price_overlaps(const Packing *packing, const Change *change);

/* Sorts visits by when the other machines would have them. */
void sort_by_flow(const Packing *packing, const Window *window, int *visits, int count);

/* Times the window's visits, after its jobs or its limit have changed. */
void review_overlaps(Packing *packing, const Window *window);

/* Of a valid packing, with the last window's jobs as early as they can run. */
Ticks flow_makespan(const Packing *packing);

#endif
