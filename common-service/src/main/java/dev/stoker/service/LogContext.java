package dev.stoker.service;

import dev.stoker.events.ApplicationKey;
import org.jboss.logging.MDC;

/** Puts an application's name on the log lines of the current thread, as {@code mdc.application} in JSON logs. */
public final class LogContext {
    private static final String APPLICATION = "application";

    private LogContext() {}

    public static void with(ApplicationKey application, Runnable work) {
        MDC.put(APPLICATION, application.toString());
        try {
            work.run();
        } finally {
            MDC.remove(APPLICATION);
        }
    }
}
