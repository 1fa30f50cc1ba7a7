# The stored part of the search tree, and the state that the search's modules share.
#
# The canonical leaf is the best by (trace, invariants) level by level, and last by its
# relabelled graph. The search goes breadth first and stores only nodes that tie with the best
# of their level. Equivalent siblings merge, always the later into the earlier, and their weights
# add up. When one leaf is left, the weights on its path are the orbit sizes in a chain of
# stabilisers, so their product is the order of the group.
#
# Whenever a level has a single node, the path to it becomes the trunk and the tree restarts.

from isokit.core.base.control cimport Control
from isokit.core.base.memory cimport Arena, Ints, Words, ints_reserve
from isokit.core.graphs.graph cimport Graph
from isokit.core.groups.generators cimport Group
from isokit.core.groups.orbits cimport Orbits
from isokit.core.groups.stabilizers cimport Stabilizers
from isokit.core.search.cursor cimport Cursor
from isokit.core.search.matcher cimport Matcher
from isokit.core.search.walks cimport Paths, PathTable, Walker
from libc.stdint cimport int64_t


cdef struct Node:
    int parent
    int vertex
    int weight              # the siblings that it stands for; zero once merged or beaten
    int twin                # a vertex to swap with if its siblings are twins, else -1

cdef enum:
    NODE_INTS = 4
    MOST_CURSORS = 12

# Consecutive nodes of one depth.
cdef struct Level:
    int depth
    int begin
    int end

# One thread's means to visit nodes, and the results of its current job.
cdef struct Worker:
    Search* search
    Control* control
    Arena* arena
    Cursor* cursor
    Stabilizers chain
    Orbits orbits
    int* path               # the trunk's vertices, then those of the node being visited
    int* cell               # a copy of the target cell
    int* seen               # per orbit of that cell
    Walker walker
    Level share
    Words trace             # the best of the level being made
    Ints children           # the nodes that have it
    Paths leaves

# A part of a step that threads share, with its results; see packets.pxd.
cdef struct Packet:
    Level share
    Words trace
    Ints children
    Paths leaves

ctypedef int (*PacketJob)(Worker* helper) except -1 nogil

# Another way to end the search, which is offered a share of its work. True ends it.
ctypedef int (*Rival)(void* context, int64_t budget) except -1 nogil

cdef struct Search:
    const Graph* graph
    Control* control
    Arena* arena
    Group group
    bint with_group         # the caller wants it
    Ints nodes              # node 0 ends the trunk
    int trunk               # its depth
    Ints pending            # levels, or their remainders, deepest last
    # The best of each depth so far. Depth d > 0 has entry d - 1.
    Words traces
    Ints trace_ends
    Words invariants        # RUNGS keys each
    int first_rung          # or -1 until it is needed
    # The best leaf so far. `anchor` is its deepest ancestor still stored, or -1 for no leaf.
    int anchor
    int anchor_depth
    int* best_order
    int* best_code          # its relabelled graph
    int* other_code
    Group affine_group      # that of its parent, if that is affine
    bint has_code
    Ints retired            # the nodes of its path that are no longer stored
    int retired_trunk       # how many of those integers are the trunk's
    Worker worker           # the first, which does all that is not shared
    Worker** helpers        # per thread
    int threads
    Arena* arenas           # two per thread
    # The first worker's cursors, the guide among them, most recently used first. With one on each
    # branch of a narrow tree, no long way down is refined again at each level.
    (Cursor*)[MOST_CURSORS] cursors
    int cursor_count
    bint narrow
    # The hunt for automorphisms.
    Matcher matcher
    Cursor* guide           # while the matcher is aimed, else NULL
    int* guide_path
    PathTable leaf_table
    int pruned_with         # generators known at the last pruning
    int free_matches        # short ones that this level may still fail without credit
    int failures            # of long matches, since the last success
    int idle_meetings       # consecutive meetings of walks that merged nothing
    int64_t start_work
    int64_t wasted          # in failed matches, less a reward for the others
    int64_t match_work      # of the last success
    int64_t walk_work
    int64_t walk_overrun    # of a packet's budget, since it finishes the walks from its last node
    Rival rival
    void* rival_context
    int64_t rival_work
    bint ended              # by the rival
    # The step that the helpers are on.
    PacketJob job
    Packet* packets
    int packet_count
    int ticket              # the next packet to take
    int rung
    int reach               # of scouting
    Words values            # per node for that rung, or per child for that reach
    int64_t walk_budget

cdef int worker_init(
    Worker* worker, Search* search, Cursor* cursor, Arena* arena, Control* control) except -1 nogil
cdef Cursor* spare_cursor(Search* search) except NULL nogil
cdef int bring_guide(Search* search, int depth) except -1 nogil
cdef int visit(Worker* worker, int node, int depth) except -1 nogil
cdef int count_alive(const Search* search, Level level) noexcept nogil
cdef void merge_branches(
    Search* search, int earlier, int depth, int later, int later_depth) noexcept nogil
cdef void forget_below(Search* search, int depth) noexcept nogil


cdef inline Node* node_at(const Search* search, int index) noexcept nogil:
    return <Node*>search.nodes.data + index


cdef inline int node_count(const Ints* nodes) noexcept nogil:
    return <int>(nodes.size // NODE_INTS)


cdef inline int push_node(Ints* nodes, Node node) except -1 nogil:
    ints_reserve(nodes, NODE_INTS)
    (<Node*>(nodes.data + nodes.size))[0] = node
    nodes.size += NODE_INTS
    return 0


cdef inline bint is_alive(const Search* search, int node) noexcept nogil:
    while node > 0 and node_at(search, node).weight > 0:
        node = node_at(search, node).parent
    return node == 0


cdef inline void write_path(const Search* search, int node, int depth, int* path) noexcept nogil:
    """Fill in the path below the trunk."""
    while node > 0:
        depth -= 1
        path[depth] = node_at(search, node).vertex
        node = node_at(search, node).parent


cdef inline int trace_start(const Search* search, int depth) noexcept nogil:
    """Where the trace from that depth to the next begins."""
    return search.trace_ends.data[depth - 1] if depth > 0 else 0


cdef inline int cells_at(const Search* search, int depth) noexcept nogil:
    """The number of cells at a depth above zero, from the closing word of its trace."""
    return <int>(<unsigned int>search.traces.data[trace_start(search, depth) - 1] >> 2)


cdef inline int64_t work_done(const Search* search) noexcept nogil:
    return search.control.work - search.start_work


cdef inline bint matches_are_dear(const Search* search) noexcept nogil:
    """Whether deriving a stabiliser's generators is cheaper than finding them again."""
    return search.match_work > 12 * <int64_t>search.graph.n or search.control.settings.eager


cdef inline int64_t graph_size(const Search* search) noexcept nogil:
    return <int64_t>search.graph.n + search.graph.arcs
