/* The linker sends the .NET runtime's calls of sigaction and signal here, so that the host keeps its handlers. */
#include <signal.h>
#include <stddef.h>

typedef void (*handler)(int);

int __real_sigaction(int number, const struct sigaction *wanted, struct sigaction *old);

/* The runtime pauses its own threads with the first real-time signal, and passes that on to any earlier handler. */
int __wrap_sigaction(int number, const struct sigaction *wanted, struct sigaction *old)
{
    return __real_sigaction(number, number == SIGRTMIN ? wanted : NULL, old);
}

handler __wrap_signal(int number, handler wanted)
{
    struct sigaction old;
    (void)wanted;
    return __real_sigaction(number, NULL, &old) == 0 ? old.sa_handler : SIG_ERR;
}
