package dev.stoker.gateway.api;

import dev.stoker.spec.Format;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a submission that was only read.
 *
 * @param format absent for any kind but applications
 * @param spec what was read from the manifest; an application's is redacted
 */
record DryRun(
        boolean dryRun,
        String namespace,
        String name,
        @Nullable Format format,
        @Schema(type = SchemaType.OBJECT) Object spec,
        List<String> warnings) {}
