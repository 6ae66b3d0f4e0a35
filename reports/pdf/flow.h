/* Text that flows down the pages. */
#pragma once

#include "reports/pdf/canvas.h"

#define STYLE_BODY ((TextStyle){8.2, false, COLOUR_TEXT})
#define STYLE_SMALL ((TextStyle){6.6, false, COLOUR_QUIET})
#define STYLE_CAPTION ((TextStyle){7.4, true, COLOUR_TEXT})
#define LEADING 1.38

/* A place that a link or a bookmark can lead to. */
typedef struct {
    HPDF_Destination destination;
    size_t page; /* from 1 */
} Anchor;

typedef struct {
    Canvas canvas;
    double paper_width, paper_height;
    double left, width, top, bottom; /* of the text area */
    double y;                        /* the top of what comes next */
    LIST(HPDF_Page) pages;
    /* Headings wait until it is known that what follows them fits on the same page. */
    struct {
        const char *text;
        Anchor *anchor;
    } waiting[2];
    size_t sections;
} Flow;

/* Sets the page size and the margins. */
Flow flow_for_paper(const char *paper);

/* Starts a new page unless `height` fits on this one. Returns whether it did. */
bool flow_need(Flow *flow, double height);
void flow_space(Flow *flow, double height);

/* A heading with a bookmark. `anchor`, unless NULL, is filled in once the heading has its page. */
void flow_section(Flow *flow, const char *text, Anchor *anchor);
void flow_subheading(Flow *flow, const char *text);
void flow_bookmark(Flow *flow, const char *text, Anchor *anchor);

void flow_paragraph(Flow *flow, const char *text, TextStyle style);

/* Nothing at all for an empty list. Steps are numbered. */
void flow_bullets(Flow *flow, const char *heading, Strings items);
void flow_steps(Flow *flow, const char *heading, Strings items);

/* Draws lines downwards from `top` without breaking the page, and returns their height. */
double flow_lines(const Flow *flow, Strings lines, double x, double top, TextStyle style);
