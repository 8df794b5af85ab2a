/* Writes a file for each kind of axis and grid, under CMOR or MipKit: kinds USER_INPUT TABLES */
#include "cmor.h"

#define DAYS "days since 2000-01-01"
#define LIST(type, ...) ((type[]){__VA_ARGS__})
#define AXES(...) (int)(sizeof LIST(int, __VA_ARGS__) / sizeof(int)), LIST(int, __VA_ARGS__)

static void must(int status)
{
    if (status != 0)
        exit(1);
}

static void use(char *name)
{
    char file[CMOR_MAX_STRING];
    int id;
    snprintf(file, sizeof file, "CMIP6_%s.json", name);
    must(cmor_load_table(file, &id));
}

static float *ramp(float first)
{
    static float values[2 * 19 * 3 * 4];
    for (size_t at = 0; at < sizeof values / sizeof *values; at++)
        values[at] = first + 0.125f * at;
    return values;
}

static int axis(char *entry, char *units, int length, double *values, double *edges)
{
    int id;
    must(cmor_axis(&id, entry, units, length, values, 'd', edges, edges ? 1 : 0, NULL));
    return id;
}

static int months(void) { return axis("time", DAYS, 2, LIST(double, 15, 45), LIST(double, 0, 30, 60)); }

static int lat(void) { return axis("latitude", "degrees_north", 3, LIST(double, 60, 0, -60), LIST(double, 90, 30, -30, -90)); }

static int lon(void)
{
    return axis("longitude", "degrees_east", 4, LIST(double, -135, -45, 45, 135), LIST(double, -180, -90, 0, 90, 180));
}

static int define(char *entry, char *units, int rank, int *axes, char *positive)
{
    int id;
    must(cmor_variable(&id, entry, units, rank, axes, 'f', LIST(float, 10.25f), LIST(double, 1e-4), positive, NULL, NULL, NULL));
    return id;
}

static void field(char *entry, char *units, int rank, int *axes, float first)
{
    int id = define(entry, units, rank, axes, NULL);
    must(cmor_write(id, ramp(first), 'f', NULL, 0, NULL, NULL, NULL));
    must(cmor_close_variable(id, NULL, NULL));
}

static int grid(char *y_entry, char *x_entry, char *units, double spacing)
{
    double north[12], east[12], north_corners[48], east_corners[48], steps[] = {0, spacing, 2 * spacing, 3 * spacing};
    int id;
    for (int at = 0; at < 48; at++) {
        int cell = at / 4;
        north[cell] = 10 + 10 * (cell / 4) + cell % 4;
        east[cell] = 20 + 10 * (cell % 4) + cell / 4;
        north_corners[at] = north[cell] + LIST(double, -5.5, -4.5, 5.5, 4.5)[at % 4];
        east_corners[at] = east[cell] + LIST(double, -5.5, 4.5, 5.5, -4.5)[at % 4];
    }
    use("grids");
    int y = axis(y_entry, units, 3, steps, NULL), x = axis(x_entry, units, 4, steps, NULL);
    must(cmor_grid(&id, AXES(y, x), 'd', north, east, 4, north_corners, east_corners));
    return id;
}

static void regular_grids(void)
{
    double levels[] = {1, 5, 10, 20, 30, 50, 70, 100, 150, 200, 250, 300, 400, 500, 600, 700, 850, 925, 1000};
    use("Amon");
    field("tas", "degC", AXES(months(), lat(), lon()), 10);
    field("ta", "K", AXES(months(), axis("plev19", "hPa", 19, levels, NULL), lat(), lon()), 220);
    int flux = define("hfls", "W m-2", AXES(lon(), lat(), months()), "down");
    must(cmor_write(flux, ramp(-90), 'f', NULL, 0, NULL, NULL, NULL));
    must(cmor_close_variable(flux, NULL, NULL));
    use("fx");
    field("orog", "km", AXES(lat(), lon()), 0);
}

static void model_levels(void)
{
    int term, pressure;
    use("Amon");
    int time = axis("time", DAYS, 0, NULL, NULL), y = lat(), x = lon();
    int level = axis("standard_hybrid_sigma", "1", 2, LIST(double, 0.9, 0.5), LIST(double, 1, 0.7, 0.3));
    must(cmor_zfactor(&term, level, "p0", "Pa", 0, NULL, 'd', LIST(double, 1e5), NULL));
    must(cmor_zfactor(&term, level, "a", "", AXES(level), 'd', LIST(double, 0.1, 0.3), LIST(double, 0, 0.2, 0.3)));
    must(cmor_zfactor(&term, level, "b", "", AXES(level), 'd', LIST(double, 0.8, 0.2), LIST(double, 1, 0.5, 0)));
    must(cmor_zfactor(&pressure, level, "ps", "hPa", AXES(time, y, x), 'f', NULL, NULL));
    int cloud = define("cl", "%", AXES(time, level, y, x), NULL);
    for (int step = 0; step < 2; step++) {
        double middle = 15 + 30 * step, bounds[] = {middle - 15, middle + 15};
        must(cmor_write(cloud, ramp(20 * step), 'f', NULL, 1, &middle, bounds, NULL));
        must(cmor_write(pressure, ramp(990 + step), 'f', NULL, 1, &middle, bounds, &cloud));
    }
}

static void ocean(void)
{
    char names[][24] = {"atlantic_arctic_ocean", "indian_pacific_ocean", "global_ocean"};
    int basins, mesh, curved = grid("j_index", "i_index", "1", 1);
    must(cmor_grid(&mesh, 1, LIST(int, axis("i_index", "1", 3, LIST(double, 0, 1, 2), NULL)), 'd', LIST(double, 0, 10, 20),
                   LIST(double, 30, 50, 70), 3, LIST(double, -3, -3, 6, 7, 7, 16, 17, 17, 26),
                   LIST(double, 25, 35, 30, 45, 55, 50, 65, 75, 70)));
    use("Omon");
    int depth = axis("depth_coord", "m", 2, LIST(double, 5, 20), LIST(double, 0, 10, 30));
    field("thetao", "K", AXES(months(), depth, curved), 280);
    field("tos", "degC", AXES(months(), mesh), 20);
    must(cmor_axis(&basins, "basin", "", 3, names, 'c', NULL, sizeof *names, NULL));
    field("hfbasin", "W", AXES(months(), basins, lat()), 1000);
}

static void projection(void)
{
    char names[][CMOR_MAX_STRING] = {"grid_north_pole_latitude", "grid_north_pole_longitude", "north_pole_grid_longitude"};
    char units[][CMOR_MAX_STRING] = {"degrees_north", "degrees_east", "degrees_east"};
    double values[CMOR_MAX_GRID_ATTRIBUTES] = {80, -160, 0};
    int rotated = grid("grid_latitude", "grid_longitude", "degrees", 10);
    must(cmor_set_grid_mapping(rotated, "rotated_latitude_longitude", 3, *names, sizeof *names, values, *units, sizeof *units));
    use("Amon");
    field("ts", "K", AXES(months(), rotated), 280);
}

static void times(void)
{
    double middles[12], bounds[24];
    int seasons, places;
    use("3hr");
    field("tas", "K", AXES(axis("time1", "hours since 2000-01-01", 2, LIST(double, 3, 6), NULL), lat(), lon()), 280);

    for (int month = 0; month < 12; month++) {
        middles[month] = 30 * month + 1815;
        bounds[2 * month] = 30 * month;
        bounds[2 * month + 1] = 30 * month + 3630;
    }
    use("Oclim");
    must(cmor_axis(&seasons, "time2", DAYS, 12, middles, 'd', bounds, 2, NULL));
    field("difmxybo2d", "m4 s-1", AXES(seasons, lat(), lon()), 20);

    use("CFsubhr");
    int sites = axis("site", "1", 3, LIST(double, 1, 2, 3), NULL);
    use("grids");
    must(cmor_grid(&places, AXES(sites), 'd', LIST(double, 10, -20, 50), LIST(double, 30, 200, 100), 0, NULL, NULL));
    use("CFsubhr");
    field("ps", "Pa", AXES(axis("time1", "minutes since 2000-01-01", 2, LIST(double, 30, 60), NULL), places), 1e5);
}

int main(int count, char **arguments)
{
    must(count != 3);
    must(cmor_setup(arguments[2], LIST(int, CMOR_REPLACE), NULL, LIST(int, CMOR_EXIT_ON_MAJOR), NULL, LIST(int, 0)));
    must(cmor_dataset_json(arguments[1]));
    regular_grids();
    model_levels();
    ocean();
    projection();
    times();
    return cmor_close();
}
