package dev.stoker.service;

import dev.stoker.events.ApplicationKey;
import java.util.function.Supplier;
import org.jboss.logging.MDC;

/** Puts an application's name on the log lines of the current thread, as {@code mdc.application} in JSON logs. */
public final class LogContext {
    private static final String APPLICATION = "application";

    private LogContext() {}

    public static void with(ApplicationKey application, Runnable work) {
        var unused = call(application, () -> {
            work.run();
            return true;
        });
    }

    public static <T> T call(ApplicationKey application, Supplier<T> work) {
        MDC.put(APPLICATION, application.toString());
        try {
            return work.get();
        } finally {
            MDC.remove(APPLICATION);
        }
    }
}
