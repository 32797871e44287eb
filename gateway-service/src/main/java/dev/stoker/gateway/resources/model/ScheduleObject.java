package dev.stoker.gateway.resources.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.engine.kind.KindNames;
import dev.stoker.kinds.schedule.ScheduleKind;
import java.time.Instant;
import java.util.Optional;

/** One ScheduledSparkApplication object. Its spec is read leniently: gc validates it. */
public record ScheduleObject(JsonNode json) implements ResourceObject {

    @Override
    public KindNames kind() {
        return ScheduleKind.NAMES;
    }

    public boolean suspended() {
        return json.at("/spec/suspend").asBoolean();
    }

    public boolean forbidsOverlap() {
        return policy().equalsIgnoreCase("Forbid");
    }

    public boolean replacesRuns() {
        return policy().equalsIgnoreCase("Replace");
    }

    /** How many runs with this outcome are kept. */
    public int historyLimit(boolean succeeded) {
        return json.path("spec")
                .path(succeeded ? "successfulRunHistoryLimit" : "failedRunHistoryLimit")
                .asInt(1);
    }

    public ScheduleProgress progress() {
        return ScheduleProgress.read(status());
    }

    public Optional<NextRunAnnotation> nextRunAnnotation() {
        return annotation(NextRunAnnotation.NAME).map(NextRunAnnotation::parse);
    }

    /** Its {@code status.nextRun}, where somebody else has set that since Stoker wrote the status. */
    public Optional<Instant> patchedNextRun() {
        ScheduleProgress shown = progress();
        return nextRunAnnotation().filter(written -> !written.covers(shown)).map(written -> shown.nextRun());
    }

    /** The manifest from which gc creates the schedule, so that it goes on from there. */
    public ObjectNode manifestFrom(ScheduleProgress progress) {
        ObjectNode manifest = manifest();
        manifest.withObjectProperty("metadata")
                .set("creationTimestamp", metadata().get("creationTimestamp"));
        progress.writeTo(manifest.putObject("status"));
        return manifest;
    }

    private String policy() {
        return json.at("/spec/concurrencyPolicy").asText();
    }
}
