#include "reports/pdf/grid.h"

#include "reports/pdf/badges.h"
#include "reports/wording.h"

#include <math.h>
#include <string.h>

#define LINE_HEIGHT 9.6
#define BADGE_ROOM 11.0

/* A row with more lines than this may be cut by a page break. */
enum { MOST_LINES_KEPT_TOGETHER = 12 };

typedef struct {
    const Cell *cell;
    double x, width;
    TextStyle style;
    Strings lines;
    Strings small;
} Laid;

typedef struct {
    Laid *cells;
    size_t lines;
} LaidRow;

void grid_add(Arena *arena, Grid *grid, const Cell *row)
{
    for (size_t i = 0; i < grid->column_count; i++) {
        LIST_PUSH(arena, &grid->cells, row[i]);
    }
}

static TextStyle small_style(const Cell *cell)
{
    return cell->alert ? (TextStyle){STYLE_SMALL.size, true, verdict_colour(VERDICT_FAIL)}
                       : STYLE_SMALL;
}

double grid_cell_width(const Canvas *canvas, const Cell *cell)
{
    double text = cell->has_verdict
                      ? canvas_width(canvas, verdict_word(cell->verdict), STYLE_HEADER)
                      : canvas_width(canvas, cell->text ? cell->text : "", STYLE_CELL);
    return fmax(text, canvas_width(canvas, cell->below ? cell->below : "", STYLE_SMALL)) +
           2 * CELL_PADDING + (cell->has_verdict ? BADGE_ROOM : 0) + 0.5;
}

static LaidRow lay_row(const Flow *flow, const Grid *grid, const Cell *cells, TextStyle style)
{
    const Canvas *canvas = &flow->canvas;
    double total = 0;
    for (size_t i = 0; i < grid->column_count; i++) {
        total += grid->columns[i].share;
    }
    LaidRow row = {NEW_ARRAY(canvas->arena, Laid, grid->column_count), 1};
    double x = flow->left;
    for (size_t i = 0; i < grid->column_count; i++) {
        const Cell *cell = &cells[i];
        double width = flow->width * grid->columns[i].share / total;
        double indent = CELL_PADDING + (cell->has_verdict ? BADGE_ROOM : 0);
        Laid *laid = &row.cells[i];
        *laid = (Laid){.cell = cell, .x = x + indent, .width = width - indent - CELL_PADDING};
        laid->style =
            cell->has_verdict ? (TextStyle){7, true, verdict_colour(cell->verdict)} : style;
        laid->style.colour = cell->quiet ? COLOUR_QUIET : laid->style.colour;
        laid->lines = canvas_wrap(canvas,
                                  cell->has_verdict ? verdict_word(cell->verdict)
                                  : cell->text      ? cell->text
                                                    : "",
                                  laid->style, laid->width);
        const char *small = cell->alert ? cell->alert : cell->below;
        laid->small = small && *small ? canvas_wrap(canvas, small, small_style(cell), laid->width)
                                      : (Strings){0};
        size_t lines = laid->lines.count + laid->small.count;
        row.lines = lines > row.lines ? lines : row.lines;
        x += width;
    }
    return row;
}

static double height_of(size_t lines)
{
    return LINE_HEIGHT * (double)lines + 4.4;
}

double grid_baseline(const RowPlace *place)
{
    return place->top - LINE_HEIGHT;
}

static void draw_line(Flow *flow, const Laid *laid, Align align, size_t line, double baseline)
{
    Canvas *canvas = &flow->canvas;
    double x = laid->x + laid->width * (int)align / 2;
    if (line < laid->lines.count) {
        canvas_text(canvas, x, baseline, laid->lines.items[line], laid->style, align);
    } else if (line - laid->lines.count < laid->small.count) {
        canvas_text(canvas, x, baseline + 0.6, laid->small.items[line - laid->lines.count],
                    small_style(laid->cell), align);
    }
    if (line == 0 && laid->cell->has_verdict) {
        badge_verdict(canvas, (Point){laid->x - BADGE_ROOM + 3.6, baseline + 2.6}, 3.6,
                      laid->cell->verdict);
    }
    if (line == 0 && laid->cell->tolerance) {
        badge_tolerance(canvas, (Point){laid->x, baseline + 2.6}, laid->width,
                        laid->cell->tolerance);
    }
}

static RowPlace draw_lines(Flow *flow, const Grid *grid, const LaidRow *row, size_t first,
                           size_t count)
{
    RowPlace place = {flow->canvas.page, flow->y, flow->y - height_of(count)};
    for (size_t i = 0; i < grid->column_count; i++) {
        for (size_t line = 0; line < count; line++) {
            draw_line(flow, &row->cells[i], grid->columns[i].align, first + line,
                      grid_baseline(&place) - LINE_HEIGHT * (double)line);
        }
    }
    flow->y = place.bottom;
    canvas_line(&flow->canvas, (Point){flow->left, flow->y},
                (Point){flow->left + flow->width, flow->y}, 0.3, COLOUR_RULE);
    return place;
}

static LaidRow lay_header(const Flow *flow, const Grid *grid)
{
    Cell *cells = NEW_ARRAY(flow->canvas.arena, Cell, grid->column_count);
    for (size_t i = 0; i < grid->column_count; i++) {
        cells[i].text = grid->columns[i].heading;
    }
    return grid->columns[0].heading ? lay_row(flow, grid, cells, STYLE_HEADER) : (LaidRow){0};
}

static void draw_header(Flow *flow, const Grid *grid, const LaidRow *header)
{
    if (header->lines) {
        double height = height_of(header->lines);
        canvas_box(&flow->canvas, (Point){flow->left, flow->y - height}, flow->width, height,
                   COLOUR_PANEL, 100);
        draw_lines(flow, grid, header, 0, header->lines);
    }
}

static size_t first_part(const LaidRow *row)
{
    return row->lines > MOST_LINES_KEPT_TOGETHER ? MOST_LINES_KEPT_TOGETHER : row->lines;
}

static RowPlace draw_row(Flow *flow, const Grid *grid, const LaidRow *header, const LaidRow *row,
                         double keep_with)
{
    RowPlace first = {0};
    for (size_t done = 0; done < row->lines;) {
        if (flow_need(flow, height_of(first_part(row)) + keep_with)) {
            draw_header(flow, grid, header);
        }
        size_t room =
            (size_t)fmax(1, floor((flow->y - flow->bottom - height_of(0)) / LINE_HEIGHT + 1e-6));
        size_t count = row->lines - done < room ? row->lines - done : room;
        RowPlace place = draw_lines(flow, grid, row, done, count);
        first = done ? first : place;
        done += count;
    }
    return first;
}

void grid_draw(Flow *flow, Grid *grid)
{
    size_t count = grid->cells.count / grid->column_count;
    if (!count) {
        return;
    }
    LaidRow header = lay_header(flow, grid);
    LaidRow *rows = NEW_ARRAY(flow->canvas.arena, LaidRow, count);
    grid->places = NEW_ARRAY(flow->canvas.arena, RowPlace, count);
    double opening = height_of(header.lines);
    for (size_t i = 0; i < count; i++) {
        rows[i] = lay_row(flow, grid, &grid->cells.items[i * grid->column_count], STYLE_CELL);
        opening += i < 2 || count == 3 ? height_of(first_part(&rows[i])) : 0;
    }
    /* No row is left alone at either end of a page. */
    flow_need(flow, opening + (count <= 3 ? grid->keep_with : 0));
    draw_header(flow, grid, &header);
    for (size_t i = 0; i < count; i++) {
        grid->places[i] =
            draw_row(flow, grid, &header, &rows[i],
                     i + 2 == count ? height_of(first_part(&rows[i + 1])) + grid->keep_with : 0);
    }
    flow->y -= 4;
}

static bool looks_numeric(const char *text)
{
    return !*text || strncmp(text, "−", 3) == 0 || strncmp(text, "–", 3) == 0 ||
           strchr("0123456789+", *text);
}

void grid_draw_listing(Flow *flow, const Listing *listing)
{
    const Canvas *canvas = &flow->canvas;
    size_t count = listing->headings.count;
    if (!count || listing->cells.count < count) {
        return;
    }
    GridColumn *columns = NEW_ARRAY(canvas->arena, GridColumn, count);
    Grid grid = {.columns = columns, .column_count = count};
    for (size_t i = 0; i < count; i++) {
        const char *heading = listing->headings.items[i];
        columns[i] = (GridColumn){
            heading, canvas_width(canvas, heading, STYLE_HEADER) + 4 * CELL_PADDING, ALIGN_RIGHT};
    }
    for (size_t i = 0; i < listing->cells.count; i++) {
        const char *text = listing->cells.items[i];
        GridColumn *column = &columns[i % count];
        column->share =
            fmin(fmax(column->share, canvas_width(canvas, text, STYLE_CELL) + 4 * CELL_PADDING),
                 flow->width * 0.6);
        column->align = looks_numeric(text) ? column->align : ALIGN_LEFT;
        LIST_PUSH(canvas->arena, &grid.cells, (Cell){.text = text});
    }
    flow_subheading(flow, listing->caption);
    grid_draw(flow, &grid);
}
