/* The elements of a QIF document that its results depend on, as they refer to each other. */
#pragma once

#include "engine/base/names.h"
#include "engine/input/table/intake.h"

/* A number, with the unit that its own attribute names, or NULL. */
typedef struct {
    double number;
    const Unit *unit;
} QifValue;

typedef enum {
    QIF_VALUE,
    QIF_MAXIMUM,
    QIF_MINIMUM,
    QIF_OUTER,
    QIF_OFFSET,
    QIF_VALUES
} QifValueKind;

/* A definition, a nominal, an item, a shared tolerance, a part's results or a measured part. */
typedef struct {
    const char *id;
    const char *kind; /* "Diameter" for a DiameterCharacteristicItem */
    const char *name, *designator;
    const char *link; /* the id of what it builds on */
    QifValue values[QIF_VALUES];
    bool as_limit, is_item, has_failed;
} QifNode;

typedef struct {
    const char *item; /* its id */
    size_t results;   /* the node of the results that it is among */
    QifValue value;
    const char *status;
    size_t line;
} QifMeasurement;

typedef struct {
    LIST(QifNode) nodes;
    NameIndex ids; /* numbered like the nodes */
    LIST(QifMeasurement) measurements;
    const Unit *length, *angle; /* NULL if the file does not say */
} QifDocument;

bool qif_document_read(const Intake *intake, QifDocument *document, Error *error);

/* NULL if there is none. */
const QifNode *qif_node(const QifDocument *document, const char *id);
