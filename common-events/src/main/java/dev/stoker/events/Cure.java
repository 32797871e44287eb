package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonEnumDefaultValue;

/** What to change after a failure. The watcher tells which, and gc words it in the fields of the manifest's format. */
public enum Cure {
    DRIVER_MEMORY,
    DRIVER_MEMORY_OVERHEAD,
    DRIVER_MAX_RESULT_SIZE,
    EXECUTOR_MEMORY,
    EXECUTOR_MEMORY_OVERHEAD,
    PYTHON_MODULE,
    JAR,
    MAIN_CLASS,
    MAIN_FILE,
    SERVICE_ACCOUNT,
    /** What a cure of a later release reads as. */
    @JsonEnumDefaultValue
    UNKNOWN
}
