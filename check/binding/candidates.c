#include "check/binding/candidates.h"

#define FIRST_POINTER_SHAPES (READ_AS(SHAPE_MEMMEM) | READ_AS(SHAPE_STRSTR))

static unsigned shapes_for_type(const Binding *binding)
{
    bool takes_numbers = binding->has_lengths || binding->max_start;
    switch (binding->result.kind) {
    case TYPE_POSITION:
        return READ_AS(takes_numbers ? SHAPE_MEMMEM : SHAPE_STRSTR) | READ_AS(SHAPE_MEMRMEM);
    case TYPE_INTEGER:
        return NUMBER_SHAPES;
    case TYPE_DYNAMIC:
        return NUMBER_SHAPES | READ_AS(SHAPE_LIST);
    case TYPE_OPTIONAL:
        return OFFSET_SHAPES;
    case TYPE_BOOL:
        return READ_AS(SHAPE_BOOL);
    case TYPE_LIST:
        return READ_AS(SHAPE_LIST);
    default:
        return READ_AS(SHAPE_PRINTED);
    }
}

static Passing passing_of(const Plan *plan, size_t way)
{
    return way < plan->passing_count ? plan->passings[way] : plan->printing;
}

static unsigned whole_contract(const Candidates *all, const Binding *binding, size_t way)
{
    unsigned declared = all->told->claims.contract;
    unsigned own = contract_of(binding, all->naming.meanings);
    own |= unit_clause(passing_of(all->plan, way).unit) & WIDE;
    if (declared & ANY_UNIT)
        own &= ~(unsigned)WIDE;
    return declared | own;
}

/* Whether the call is whole, and has room for all that the options declare. */
static bool suits_options(const Spec *told, const Binding *binding)
{
    unsigned declared = told->claims.contract;
    bool has_other_unit = binding->unit && binding->unit != unit_size(declared);
    if ((declared & ANY_UNIT) && has_other_unit && !told->call)
        return false;
    if ((declared & FROM_START) && !binding->max_start)
        return false;
    if ((declared & BOUNDED) && !binding->may_be_bounded)
        return false;
    return !binding->gaps;
}

static Claims claims_of(const Candidates *all, const Binding *binding, size_t way, Shape shape)
{
    Claims claims = all->told->claims;
    claims.shape = shape;
    claims.maximum = binding->result.kind == TYPE_INTEGER ? binding->result.maximum : 0;
    claims.text_terminated = binding->text_terminated;
    claims.pattern_terminated = binding->pattern_terminated;
    claims.contract = whole_contract(all, binding, way);
    claims.is_wide_by_language = passing_of(all->plan, way).unit > 1;
    claims.max_start = binding->max_start < SIZE_MAX ? binding->max_start : SIZE_MAX;
    if (binding->of_characters)
        claims.max_unit = LARGEST_CHARACTER;
    /* Nothing says how wide the numbers are that it prints, if its language has widths. */
    bool prints_narrowly = shape == SHAPE_PRINTED && binding->result.kind != TYPE_DYNAMIC;
    size_t most = prints_narrowly ? INT32_MAX : SIZE_MAX;
    claims.max_text = smaller(smaller(claims.max_text, binding->max_text), most);
    claims.max_pattern = smaller(smaller(claims.max_pattern, binding->max_pattern), most);
    return claims;
}

static const Program *with_measure(Front *front, Candidate other, size_t side, Measure measure)
{
    other.call.measures[side] = measure;
    return front->make_program(front, &other) ? other.program : NULL;
}

static bool side_knows_its_length(const Call *call, size_t side)
{
    for (size_t i = 0; i < call->count; i++)
        if (call->arguments[i].part == UNITS && call->arguments[i].side == side)
            return call->function->parameters[i].type.kind == TYPE_STRING;
    return false;
}

static bool may_doubt_lengths(const Candidates *all, const Candidate *c)
{
    bool has_memmems_types = c->binding->is_plain && c->binding->result.kind == TYPE_POSITION;
    if (all->plan->bindings.is_ordered || has_memmems_types || (c->claims.contract & BOUNDED))
        return false;
    /* What fits as it is must not need a compiler for the sake of a doubt. */
    return !c->needs_no_build;
}

/* A pointer with a length beside it need not end in a NUL, so a search of the user's that counts on one has a
 * fault. One that the user has not named may know better, and so may one of an object with room to spare. */
static bool is_doubted(const Spec *told, const Call *call, size_t index)
{
    const Argument *argument = &call->arguments[index];
    if (argument->part != UNITS)
        return argument->is_in_doubt;
    const Type *type = &call->function->parameters[index].type;
    return type->may_ignore_length && (type->has_capacity || told->is_confined);
}

static void add_lengths_in_doubt(const Candidates *all, Candidate *c)
{
    Front *front = all->front;
    for (size_t i = 0; i < c->call.count; i++) {
        size_t side = c->call.arguments[i].side;
        if (!is_doubted(all->told, &c->call, i))
            continue;
        const char *name = c->call.function->parameters[i].name;
        c->lengths[side].parameter = *name ? name : kept("%zu", i + 1);
        c->lengths[side].shortened = with_measure(front, *c, side, SHORTENED);
        if (c->call.arguments[i].part != UNITS && side_knows_its_length(&c->call, side))
            c->lengths[side].zeroed = with_measure(front, *c, side, ZEROED);
    }
}

/* All of the shapes are called alike. */
static Candidate candidate_of(const Candidates *all, const Binding *binding, size_t way,
                              unsigned shapes, const char *catches)
{
    Front *front = all->front;
    unsigned declared = all->told->claims.contract;
    Candidate c = {binding,
                   binding->call,
                   all->plan->signature,
                   front->write_form(&binding->call),
                   claims_of(all, binding, way, (Shape)__builtin_ctz(shapes)),
                   .shapes = shapes,
                   .naming = all->naming,
                   .is_shape_given = all->told->shape_given,
                   .way = way};
    c.call.as_bytes = passing_of(all->plan, way).as_bytes;
    c.call.catches = catches;
    c.call.written = front->write_call(&c.call);
    TypeKind kind = binding->result.kind;
    if (!c.is_shape_given && !is_printing(&c) && (kind == TYPE_INTEGER || kind == TYPE_DYNAMIC))
        c.unnamed_shapes = shapes_for_name(0, declared, shapes_for_type(binding)) & ~shapes;
    if (!(declared & FROM_START))
        c.start_in_doubt = binding->start;
    if (front->make_program(front, &c) && may_doubt_lengths(all, &c))
        add_lengths_in_doubt(all, &c);
    return c;
}

Candidate catching_candidate(const Candidates *all, const Candidate *like, const char *type)
{
    return candidate_of(all, like->binding, like->way, READ_AS(like->claims.shape), type);
}

static void add_candidate(Candidates *all, const Binding *binding, size_t way, unsigned shapes)
{
    if (shapes && all->count < MOST_CANDIDATES && suits_options(all->told, binding))
        all->list[all->count++] = candidate_of(all, binding, way, shapes, NULL);
}

static unsigned shapes_for(const Candidates *all, const Binding *binding, size_t way)
{
    const Spec *told = all->told;
    unsigned contract = whole_contract(all, binding, way);
    unsigned shapes = shapes_for_type(binding);
    if (!told->shape_given)
        return shapes_for_name(all->naming.meanings, contract, shapes);
    Shape given = claims_with(told->claims, contract).shape;
    if (given == SHAPE_PRINTED)
        return READ_AS(given);
    if (shape_is_pointer(given) && !told->call && !all->plan->bindings.is_ordered)
        return 0;
    /* With --call or a start, the shape says only how the answer is read. */
    if ((told->call || binding->max_start) && (READ_AS(given) & FIRST_POINTER_SHAPES))
        return shapes_for_contract(contract, shapes & FIRST_POINTER_SHAPES);
    return shapes_for_contract(contract, shapes & READ_AS(given));
}

/* Many a search prints its matches, and returns a status. */
static bool may_be_status(const Type *result)
{
    return result->kind == TYPE_INTEGER || result->kind == TYPE_BOOL ||
           result->kind == TYPE_DYNAMIC;
}

Candidates *list_candidates(Front *front, const Plan *plan, const Spec *told)
{
    unsigned declared = told->claims.contract;
    Candidates *all =
        KEPT(Candidates, front, plan, told, .naming = naming_of(plan->name, told->call, declared));
    for (size_t way = 0; way < plan->passing_count; way++)
        EACH (const Binding, each, &plan->bindings) {
            unsigned shapes = shapes_for(all, each, way);
            add_candidate(all, each, way, shapes & READ_AS(SHAPE_STRSTR));
            add_candidate(all, each, way, shapes & ~READ_AS(SHAPE_STRSTR));
        }
    unsigned printed =
        told->shape_given ? 0 : shapes_for_contract(declared, READ_AS(SHAPE_PRINTED));
    EACH (const Binding, each, &plan->bindings)
        if (may_be_status(&each->result))
            add_candidate(all, each, plan->passing_count, printed);
    return all;
}
