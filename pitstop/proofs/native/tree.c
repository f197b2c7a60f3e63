#include "tree.h"

#include <math.h>

typedef enum { UNSEEN, ON_PATH, REACHED } Progress;

/* A node, or a cycle of groups that has been shrunk to one. */
typedef struct {
    int row;      /* of `cost` and `entry`, which hold the cheapest way in from each node */
    int from, to; /* the arc that it chose */
    int parent;   /* the group that swallowed it */
    double paid;
    Progress progress;
    bool is_entered;
} Group;

typedef struct {
    int count, group_count;
    double *cost;
    int *entry, *group_of, *path;
    Group *groups;
} Forest;

static void choose_arc(Forest *forest, int number) {
    Group *group = &forest->groups[number];
    const double *cost = forest->cost + group->row * forest->count;
    group->paid = INFINITY;
    for (int node = 0; node < forest->count; node++)
        if (cost[node] < group->paid && forest->group_of[node] != number)
            group->paid = cost[node], group->from = node;
    group->to = forest->entry[group->row * forest->count + group->from];
    group->progress = ON_PATH;
}

/* A way into the cycle replaces the arc that its member chose, and so costs the difference. */
static int shrink(Forest *forest, const int *cycle, int length) {
    int number = forest->group_count++, count = forest->count, row = forest->groups[cycle[0]].row;
    forest->groups[number].row = row;
    for (int i = 0; i < length; i++) {
        Group *member = &forest->groups[cycle[i]];
        member->parent = number;
        for (int node = 0; node < count; node++) {
            double cost = forest->cost[member->row * count + node] - member->paid;
            if (i && cost >= forest->cost[row * count + node]) continue;
            forest->cost[row * count + node] = cost;
            forest->entry[row * count + node] = forest->entry[member->row * count + node];
        }
    }
    for (int node = 0; node < count; node++)
        if (forest->groups[forest->group_of[node]].parent == number) forest->group_of[node] = number;
    return number;
}

/* Follows the cheapest arcs backwards until they come from what is reached. */
static void reach(Forest *forest, int group) {
    int length = 0;
    while (forest->groups[group].progress != REACHED) {
        if (forest->groups[group].progress == ON_PATH) {
            int end = length;
            while (forest->path[--length] != group) continue;
            group = shrink(forest, forest->path + length, end - length);
        }
        choose_arc(forest, group);
        forest->path[length++] = group;
        group = forest->group_of[forest->groups[group].from];
    }
    while (length) forest->groups[forest->path[--length]].progress = REACHED;
}

double cheapest_tree(int count, double *cost, double *successors, Arena *arena) {
    Forest forest = {.count = count, .group_count = count, .cost = cost};
    int cells = count * count;
    forest.entry = TAKE(arena, int, cells);
    forest.group_of = TAKE(arena, int, count);
    forest.path = TAKE(arena, int, count);
    Group *groups = forest.groups = TAKE(arena, Group, 2 * count);
    if (arena->failed) return 0;
    for (int node = 0; node < count; node++) {
        groups[node].row = forest.group_of[node] = node;
        for (int from = 0; from < count; from++) forest.entry[node * count + from] = node;
    }
    groups[0].progress = REACHED;
    for (int node = 1; node < count; node++) reach(&forest, forest.group_of[node]);

    double total = 0;
    for (int number = forest.group_count - 1; number > 0; number--) {
        total += groups[number].paid;
        if (groups[number].is_entered) continue;
        successors[groups[number].from]++;
        for (int inner = groups[number].to; inner != number; inner = groups[inner].parent)
            groups[inner].is_entered = true;
    }
    return total;
}
