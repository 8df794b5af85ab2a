/* The least that any checker must do: read every attribute and every coordinate of each file that is named. */
#include <netcdf.h>
#include <stdlib.h>
#include <string.h>

static int read_attributes(int file, int variable, int count) {
    int status = 0;
    for (int index = 0; index < count; index++) {
        char name[NC_MAX_NAME + 1];
        nc_type type;
        size_t length;
        status |= nc_inq_attname(file, variable, index, name) | nc_inq_att(file, variable, name, &type, &length);
        void *value = malloc(8 * length + 1);
        status |= nc_get_att(file, variable, name, value);
        free(value);
    }
    return status;
}

/* A coordinate has one dimension, or is the bounds of such a one. */
static int read_variable(int file, int variable) {
    char name[NC_MAX_NAME + 1];
    int rank, dimensions[NC_MAX_VAR_DIMS], attributes;
    nc_type type;
    int status = nc_inq_var(file, variable, name, &type, &rank, dimensions, &attributes);
    status |= read_attributes(file, variable, attributes);
    if (rank <= 1 || (rank == 2 && (strstr(name, "bnds") || strstr(name, "bounds")))) {
        size_t total = 1, length;
        for (int axis = 0; axis < rank; axis++) {
            status |= nc_inq_dimlen(file, dimensions[axis], &length);
            total *= length;
        }
        void *values = malloc(8 * total + 1);
        status |= nc_get_var(file, variable, values);
        free(values);
    }
    return status;
}

int main(int count, char **paths) {
    int status = 0;
    for (int index = 1; index < count; index++) {
        int file, variables, attributes;
        if (nc_open(paths[index], NC_NOWRITE, &file) || nc_inq(file, NULL, &variables, &attributes, NULL)) return 1;
        status |= read_attributes(file, NC_GLOBAL, attributes);
        for (int variable = 0; variable < variables; variable++) status |= read_variable(file, variable);
        nc_close(file);
    }
    return status != 0;
}
