package dev.stoker.gateway.api;

import dev.stoker.engine.kind.KindManifest;
import dev.stoker.gateway.api.Submissions.ParsedManifest;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Fault;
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
 * @param spec what was read from the manifest, redacted
 * @param status what a new object's {@code status} would be; absent for an application
 * @param exists true where the name is taken and the caller may know it; otherwise absent
 * @param paths the files that an application names by a bare or {@code file:} path, which an upload can bring
 */
record DryRun(
        boolean dryRun,
        String namespace,
        String name,
        @Nullable Format format,
        @Schema(type = SchemaType.OBJECT) Object spec,
        @Schema(type = SchemaType.OBJECT) @Nullable Object status,
        List<String> warnings,
        List<Fault> warningDetails,
        @Nullable Boolean exists,
        @Nullable List<String> paths) {

    static DryRun of(ParsedManifest manifest, List<Fault> warnings, boolean exists) {
        ApplicationSpec application = manifest.spec() instanceof ApplicationSpec spec ? spec : null;
        return new DryRun(
                true,
                manifest.key().namespace(),
                manifest.key().name(),
                application == null ? null : application.format(),
                application == null
                        ? Secrets.redact(((KindManifest) manifest.spec()).spec())
                        : Secrets.redact(application),
                null,
                Fault.describeAll(warnings),
                warnings,
                exists ? true : null,
                application == null ? null : manifest.paths());
    }

    DryRun withStatus(@Nullable Object preview) {
        return new DryRun(dryRun, namespace, name, format, spec, preview, warnings, warningDetails, exists, paths);
    }
}
