/* MipKit's header for programs that call CMOR 3. 'mipkit cmor --flags' prints how to build with it.
 *
 * A function returns 0 when it has done its work. Axes are listed slowest first, as C holds arrays, and a type is one
 * of the letters f (float), d (double), i (int), l (long) and c (text). */
#ifndef MIPKIT_CMOR_H
#define MIPKIT_CMOR_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release of CMOR whose interface this is. */
#define CMOR_VERSION_MAJOR 3
#define CMOR_VERSION_MINOR 15
#define CMOR_VERSION_PATCH 2
#define CMOR_CF_VERSION_MAJOR 1
#define CMOR_CF_VERSION_MINOR 7

/* The room that a caller provides for a text that is returned. */
#define CMOR_MAX_STRING 1024

/* Programs size their arrays by these. MipKit itself has no such limits. */
#define CMOR_MAX_ATTRIBUTES 100
#define CMOR_MAX_AXES 1500
#define CMOR_MAX_DIMENSIONS 7
#define CMOR_MAX_ELEMENTS 500
#define CMOR_MAX_ERRORS 10
#define CMOR_MAX_GRID_ATTRIBUTES 25
#define CMOR_MAX_GRIDS 100
#define CMOR_MAX_TABLES 30
#define CMOR_MAX_VARIABLES 500
#define CMOR_N_VALID_CALS 8

/* Verbosity, exit control, and the levels of a message. CMOR_NORMAL serves for all three. */
#define CMOR_QUIET 0
#define CMOR_EXIT_ON_MAJOR 0
#define CMOR_EXIT 1
#define CMOR_EXIT_ON_WARNING 2
#define CMOR_WARNING 20
#define CMOR_NORMAL 21
#define CMOR_CRITICAL 22

/* What becomes of a file that exists, and whether new ones are netCDF-4 or netCDF-3. */
#define CMOR_PRESERVE_4 10
#define CMOR_APPEND_4 11
#define CMOR_REPLACE_4 12
#define CMOR_PRESERVE_3 13
#define CMOR_APPEND_3 14
#define CMOR_REPLACE_3 15
#define CMOR_PRESERVE CMOR_PRESERVE_4
#define CMOR_APPEND CMOR_APPEND_4
#define CMOR_REPLACE CMOR_REPLACE_4

/* The session. A null pointer takes the default. */
int cmor_setup(const char *inpath, int *file_action, int *verbosity, int *exit_control, const char *logfile,
               int *create_subdirectories);
int cmor_dataset_json(const char *user_input);
int cmor_load_table(const char *table, int *table_id);
int cmor_set_table(int table_id);
int cmor_get_terminate_signal(void);
void cmor_set_terminate_signal(int number);
void cmor_handle_error(const char *message, int level);

/* bounds_rank is 1 for length + 1 edges, and 2 for a pair for each value. For labels it is the bytes of each. */
int cmor_axis(int *axis_id, const char *table_entry, const char *units, int length, const void *values, char type,
              const void *bounds, int bounds_rank, const char *interval);
int cmor_grid(int *grid_id, int rank, const int *axis_ids, char type, const void *latitudes, const void *longitudes,
              int vertex_count, const void *latitude_vertices, const void *longitude_vertices);

/* The names and the units are rows of so many bytes. The text values follow each other, with their final zeros. */
int cmor_set_grid_mapping(int grid_id, const char *mapping, int count, const char *names, int name_width,
                          const double *values, const char *units, int units_width);
int cmor_set_crs(int grid_id, const char *mapping, int count, const char *names, int name_width, const double *values,
                 const char *units, int units_width, int text_count, const char *text_names, int text_name_width,
                 const char *text_values, const int *text_lengths);

/* A term's bounds are the edges between its levels. Without values, it is written by cmor_write. */
int cmor_zfactor(int *term_id, int level_id, const char *name, const char *units, int rank, const int *axis_ids,
                 char type, const void *values, const void *bounds);
int cmor_variable(int *var_id, const char *table_entry, const char *units, int rank, const int *axis_ids, char type,
                  const void *missing_value, const double *tolerance, const char *positive, const char *original_name,
                  const char *history, const char *comment);

/* Storage, before a variable's first write. */
int cmor_set_deflate(int var_id, int shuffle, int deflate, int level);
int cmor_set_zstandard(int var_id, int level);
int cmor_set_quantize(int var_id, int mode, int kept);
int cmor_set_chunking(int var_id, const int *lengths);

/* With steps = 0, all those of the time axis are written. time_bounds has a pair for each time. */
int cmor_write(int var_id, const void *data, char type, const char *file_suffix, int steps, const double *times,
               const double *time_bounds, const int *store_with);
int cmor_close_variable(int var_id, char *file_name, int *preserve);
int cmor_close(void);
char *cmor_getFinalFilename(void);
int cmor_get_original_shape(int *var_id, int *shape, int *room, int blank_time);

/* Attributes. The functions that ask return 0 for yes. */
int cmor_set_cur_dataset_attribute(const char *name, const char *value, int is_optional);
int cmor_get_cur_dataset_attribute(const char *name, char *value);
int cmor_has_cur_dataset_attribute(const char *name);
int cmor_set_variable_attribute(int var_id, const char *name, char type, const void *value);
int cmor_get_variable_attribute(int var_id, const char *name, void *value);
int cmor_get_variable_attribute_type(int var_id, const char *name, char *type);
int cmor_has_variable_attribute(int var_id, const char *name);
int cmor_set_axis_attribute(int axis_id, const char *name, char type, const void *value);

/* Whether a text has these words (1 for yes), and adding them to one that has not. */
int cmor_stringinstring(const char *text, const char *words);
void cmor_cat_unique_string(char *text, const char *words);

/* These two are refused. */
int cmor_create_output_path(int var_id, char *path);
int cmor_time_varying_grid_coordinate(int *coordinate_id, int grid_id, const char *table_entry, const char *units,
                                      char type, const void *missing_value, int *coordinate_type);

/* What programs read of CMOR's global variables. Each is a copy, which holds until it is named again. */
struct mipkit_cmor_axis {
    char id[CMOR_MAX_STRING];
    int length;
};
struct mipkit_cmor_shape {
    int ndims;
    int axes_ids[CMOR_MAX_DIMENSIONS];
    int singleton_ids[CMOR_MAX_DIMENSIONS];
};
const struct mipkit_cmor_axis *mipkit_cmor_axes(void);
const struct mipkit_cmor_shape *mipkit_cmor_grids(void);
const struct mipkit_cmor_shape *mipkit_cmor_variables(void);
int mipkit_cmor_count(int level);
#define cmor_axes (mipkit_cmor_axes())
#define cmor_grids (mipkit_cmor_grids())
#define cmor_vars (mipkit_cmor_variables())
#define cmor_nerrors (mipkit_cmor_count(CMOR_CRITICAL))
#define cmor_nwarnings (mipkit_cmor_count(CMOR_WARNING))

/* Why the last call was refused. This is MipKit's own. */
const char *mipkit_cmor_last_error(void);

#ifdef __cplusplus
}
#endif
#endif
