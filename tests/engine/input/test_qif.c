#include "tests/support/tables.h"

#define MM                                                                                         \
    "<FileUnits><PrimaryUnits><LinearUnit><UnitName>mm</UnitName></LinearUnit></PrimaryUnits></"   \
    "FileUnits>"
#define TOLERANCE(low, high, as_limit)                                                             \
    "<Tolerance><MaxValue>" high "</MaxValue><MinValue>" low                                       \
    "</MinValue><DefinedAsLimit>" as_limit "</DefinedAsLimit></Tolerance>"
#define TARGET(value) "<TargetValue>" value "</TargetValue>"
#define ZONE(width) "<ToleranceValue>" width "</ToleranceValue>"
#define VALUE(value) "<Value>" value "</Value>"
#define STATUS(word)                                                                               \
    "<Status><CharacteristicStatusEnum>" word "</CharacteristicStatusEnum></Status>"

/* The elements inside one characteristic's definition, nominal, and measurements on two parts. */
typedef struct {
    const char *kind, *definition, *nominal, *first, *second;
} Sample;

static const char *qif_of(int version, const char *units, const Sample *samples, size_t count)
{
    const char *word = version == 2 ? "Actual" : "Measurement";
    Text *text = text_create(arena);
    text_add(text, "<?xml version='1.0'?>\n<QIFDocument xmlns='urn:qif%d'>%s<Characteristics>\n",
             version, units);
    for (size_t i = 0; i < count; i++) {
        const char *kind = samples[i].kind;
        text_add(text, "<%sCharacteristicDefinition id='1%zu'>%s</%sCharacteristicDefinition>\n",
                 kind, i, samples[i].definition, kind);
        text_add(text,
                 "<%sCharacteristicNominal "
                 "id='2%zu'><CharacteristicDefinitionId>1%zu</CharacteristicDefinitionId>%s</"
                 "%sCharacteristicNominal>\n",
                 kind, i, i, samples[i].nominal, kind);
        text_add(text,
                 "<%sCharacteristicItem "
                 "id='3%zu'><Name>c</Name><CharacteristicNominalId>2%zu</CharacteristicNominalId></"
                 "%sCharacteristicItem>\n",
                 kind, i, i, kind);
    }
    text_add(text, "</Characteristics><Results>");
    for (int part = 0; part < 2; part++) {
        text_add(text, "<MeasurementResults id='4%d'><Characteristic%ss>\n", part, word);
        for (size_t i = 0; i < count; i++) {
            text_add(text,
                     "<%sCharacteristic%s><CharacteristicItemId>3%zu</CharacteristicItemId>%s</"
                     "%sCharacteristic%s>\n",
                     samples[i].kind, word, i, part ? samples[i].second : samples[i].first,
                     samples[i].kind, word);
        }
        text_add(text,
                 "</Characteristic%ss><ActualComponentIds><Id>5%d</Id></ActualComponentIds></"
                 "MeasurementResults>",
                 word, part);
    }
    text_add(text,
             "<ActualComponent "
             "id='50'><SerialNumber>SN-7</SerialNumber></ActualComponent></Results></QIFDocument>");
    return text->data;
}

static const struct {
    Sample sample;
    double error, lower, upper; /* in um or degrees */
} KINDS[] = {
    {{"Diameter", TOLERANCE("-0.01", "0.03", "false"), TARGET("8"), VALUE("8.02"), VALUE("7.995")},
     -5,
     -10,
     30},
    {{"Length", TOLERANCE("7.99", "8.03", "true"), TARGET("8"), VALUE("8.029"), VALUE("8")},
     29,
     -10,
     30},
    {{"Width", TOLERANCE("7.9", "8.3", "1"), "", VALUE("8.15"), VALUE("8.1")}, 50, -200, 200},
    {{"Flatness", ZONE("0.02"), "", VALUE("0.001"), VALUE("0.015")}, 15, NAN, 20},
    {{"PointProfile", ZONE("0.2"), "", VALUE("0.05"), VALUE("-0.12")}, -120, -100, 100},
    {{"PointProfile", ZONE("0.3") "<OuterDisposition>0.2</OuterDisposition>", "", VALUE("0.15"),
      VALUE("0")},
     150,
     -100,
     200},
    {{"LineProfile", ZONE("0.2"), "", VALUE("0.1"), VALUE("-0.3")}, -300, -200, 200},
    {{"AngleBetween", TOLERANCE("-0.1", "0.1", "false"), TARGET("90"), VALUE("90.04"), ""},
     0.04,
     -0.1,
     0.1},
    {{"Radius", TOLERANCE("-0.1", "0.1", "false"), TARGET("25.4"),
      "<Value linearUnit='inch'>1.001</Value>", ""},
     25.4,
     -100,
     100},
};

START_TEST(each_kind_has_its_limits_in_both_versions)
{
    for (int version = 2; version <= 3; version++) {
        const Metric *metric = metric_of(
            run_on("dimensions", qif_of(version, MM, &KINDS[_i].sample, 1), ""), "error.c");
        ASSERT_NEAR(metric->value, KINDS[_i].error, 1e-9);
        ASSERT_NEAR(metric->upper, KINDS[_i].upper, 0);
        ck_assert(isnan(KINDS[_i].lower) ? isnan(metric->lower) : metric->lower == KINDS[_i].lower);
    }
}
END_TEST

START_TEST(the_unit_comes_from_the_file_or_the_campaign)
{
    const Sample *sample = &KINDS[0].sample;
    ASSERT_HAS(refusal_of("dimensions", qif_of(3, "", sample, 1), ""), "`unit.measured = mm`");
    ASSERT_NEAR(value_of(run_ok("dimensions", "data = d\nunit.measured = in"), "error.c"), -127,
                1e-9);
    ASSERT_HAS(refusal_of("dimensions", qif_of(3, MM, sample, 1), "unit.measured = in"),
               "are in mm, and the test says in");
    const char *zoll =
        text_replace(arena, MM, "mm</UnitName>",
                     "Zoll</UnitName><UnitConversion><Factor>0.0254</Factor></UnitConversion>");
    ASSERT_NEAR(value_of(run_on("dimensions", qif_of(3, zoll, sample, 1), ""), "error.c"), -127,
                1e-9);
    ASSERT_HAS(
        refusal_of("dimensions", qif_of(3, text_replace(arena, zoll, "Zoll", "mm"), sample, 1), ""),
        "contradicts its factor");
}
END_TEST

START_TEST(items_of_one_name_stay_apart_and_parts_keep_their_serials)
{
    const TestRecord *test =
        run_on("dimensions", qif_of(3, MM, (Sample[]){KINDS[0].sample, KINDS[1].sample}, 2), "");
    ASSERT_NEAR(value_of(test, "error.c"), -5, 1e-9);
    ASSERT_NEAR(value_of(test, "error.c (31)"), 29, 1e-9);
    ck_assert_str_eq(text_join(arena, test->listings.items[0]->headings, "|"),
                     "Feature|Unit|SN-7|2");
    ASSERT_NEAR(value_of(run_ok("dimensions", "data = d\nwhere.part = SN-7"), "error.c"), 20, 1e-9);
}
END_TEST

START_TEST(a_bonus_tolerance_is_pointed_out)
{
    Sample position = {"Position", ZONE("0.1"), "", STATUS("PASS") VALUE("0.13"),
                       STATUS("PASS") VALUE("0.02")};
    const TestRecord *test = run_on("dimensions", qif_of(3, MM, &position, 1), "");
    ck_assert_int_eq(test->verdict, VERDICT_FAIL);
    ASSERT_HAS(test->cautions.items[0], "says PASS for c of part SN-7");
}
END_TEST

START_TEST(a_failed_gauge_check_fails_the_test)
{
    Sample thread = {"Thread", "", "", STATUS("PASS"), _i ? STATUS("FAIL") : STATUS("PASS")};
    const TestRecord *test =
        run_on("dimensions", qif_of(3, MM, (Sample[]){KINDS[0].sample, thread}, 2), "");
    ck_assert_int_eq(test->verdict, _i ? VERDICT_FAIL : VERDICT_PASS);
    ASSERT_HAS(words_of(test), "no length or angle");
}
END_TEST

START_TEST(a_part_that_is_failed_as_a_whole_fails_the_test)
{
    const char *text = text_replace(arena, qif_of(3, MM, &KINDS[0].sample, 1), "id='41'>",
                                    "id='41'><InspectionStatus><InspectionStatusEnum>FAIL</"
                                    "InspectionStatusEnum></InspectionStatus>");
    ASSERT_NEAR(value_of(run_on("dimensions", text, ""), "other_failures"), 1, 0);
}
END_TEST

static const char *const DAMAGE[][3] = {
    {"ItemId>30", "ItemId>99", "d:7: characteristic 99 is not wholly defined"},
    {"id='20'", "id='10'", "d:4: the id 10 is used twice"},
    {">8</Target", ">eight</Target", "'eight' is not a number"},
    {"</QIFDocument>", "", "cut short"},
    {"CharacteristicMeasurement", "Other", "no measured characteristics"},
    {"<QIFDocument", "<!DOCTYPE QIFDocument []><QIFDocument", "DOCTYPE"},
};

START_TEST(damaged_files_are_refused)
{
    const char *text =
        text_replace(arena, qif_of(3, MM, &KINDS[0].sample, 1), DAMAGE[_i][0], DAMAGE[_i][1]);
    ASSERT_HAS(refusal_of("dimensions", text, ""), DAMAGE[_i][2]);
}
END_TEST

START_TEST(the_real_covers_get_the_measuring_machines_verdicts)
{
    const char *path = reference_data("data/cmm/cover.qif");
    if (path) {
        const TestRecord *test =
            run_ok("dimensions", format("data = %s\nunit.measured = mm", path));
        ck_assert_int_eq(metric_of(test, "error.Flatness 1")->verdict, VERDICT_FAIL);
        ASSERT_HAS(words_of(test), "agrees with the limits for all 560 values");
    }
}
END_TEST

TEST_MAIN(EACH(each_kind_has_its_limits_in_both_versions, KINDS),
          ONCE(the_unit_comes_from_the_file_or_the_campaign),
          ONCE(items_of_one_name_stay_apart_and_parts_keep_their_serials),
          ONCE(a_bonus_tolerance_is_pointed_out), TIMES(a_failed_gauge_check_fails_the_test, 2),
          ONCE(a_part_that_is_failed_as_a_whole_fails_the_test),
          EACH(damaged_files_are_refused, DAMAGE),
          ONCE(the_real_covers_get_the_measuring_machines_verdicts))
