package dev.stoker.gateway.api;

import dev.stoker.events.ObjectKey;
import dev.stoker.gateway.api.Submissions.ParsedManifest;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Format;
import dev.stoker.spec.Secrets;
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
        List<String> warnings) {

    static DryRun of(ParsedManifest manifest) {
        ObjectKey key = manifest.key();
        return manifest.spec() instanceof ApplicationSpec spec
                ? new DryRun(
                        true, key.namespace(), key.name(), spec.format(), Secrets.redact(spec), manifest.warnings())
                : new DryRun(true, key.namespace(), key.name(), null, manifest.spec(), manifest.warnings());
    }
}
