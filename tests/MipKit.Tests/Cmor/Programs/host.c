/* Writes a file as a model might, with handlers of its own and traps on, and then makes two faulty calls.
 * The argument is the exit control. */
#define _GNU_SOURCE
#include <fenv.h>
#include <signal.h>

#include "cmor.h"

static void own(int number) { exit(number); }

int main(int count, char **arguments)
{
    int control = atoi(arguments[count - 1]), action = CMOR_REPLACE, table, axes[3], variable;
    double time = 0.5, days[] = {0, 1}, north[] = {-45, 45}, parallels[] = {-90, 0, 90};
    double east[] = {90, 270}, meridians[] = {0, 180, 360};
    float values[] = {280, 281, 282, 1e20f}, missing = 1e20f;
    struct sigaction before[32], after;

    signal(SIGSEGV, own);
    signal(SIGINT, own);
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    for (int number = 1; number < 32; number++)
        sigaction(number, NULL, &before[number]);

    cmor_setup("Tables", &action, NULL, &control, NULL, NULL);
    cmor_dataset_json("input.json");
    cmor_load_table("CMIP6_day.json", &table);
    cmor_axis(&axes[0], "time", "days since 2000-01-01", 1, &time, 'd', days, 1, NULL);
    cmor_axis(&axes[1], "latitude", "degrees_north", 2, north, 'd', parallels, 1, NULL);
    cmor_axis(&axes[2], "longitude", "degrees_east", 2, east, 'd', meridians, 1, NULL);
    cmor_variable(&variable, "tas", "K", 3, axes, 'f', &missing, NULL, NULL, NULL, NULL, NULL);
    cmor_write(variable, values, 'f', NULL, 0, NULL, NULL, NULL);
    printf("closed %d\n", cmor_close());

    for (int number = 1; number < 32; number++)
        if (sigaction(number, NULL, &after) == 0 && after.sa_handler != before[number].sa_handler)
            printf("lost signal %d\n", number);
    printf("traps %d\n", fegetexcept() == (FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));

    printf("minor %d\n", cmor_load_table("absent.json", &table));
    printf("major %d\n", cmor_axis(&axes[0], "lattitude", "degrees_north", 2, north, 'd', parallels, 1, NULL));
    return 0;
}
