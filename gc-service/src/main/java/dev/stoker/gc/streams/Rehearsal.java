package dev.stoker.gc.streams;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.gc.intake.Arrival;
import dev.stoker.gc.intake.Origin;
import dev.stoker.gc.intake.ReportIntake;
import dev.stoker.gc.intake.RequestIntake;
import dev.stoker.gc.lifecycle.Application;
import dev.stoker.gc.lifecycle.Decision;
import dev.stoker.gc.lifecycle.Lifecycle;
import dev.stoker.gc.lifecycle.LifecycleSettings;
import dev.stoker.gc.lifecycle.Memory;
import dev.stoker.gc.lifecycle.Receipt;
import dev.stoker.gc.lifecycle.StatusDocument;
import dev.stoker.gc.lifecycle.UnknownPods;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.WarmUp;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes a made-up application through the rules and throws all away, so that the first real one loads no classes. */
final class Rehearsal implements Memory {
    private @Nullable Application application;
    private @Nullable ApplicationSpec spec;

    private Rehearsal() {}

    /** Returns the application as it was left. */
    static ApplicationStatus run(Clock clock) throws IOException {
        Instant now = clock.instant();
        AttemptId id = new AttemptId("default", "rehearsal", "uid", 1);
        String pod = "rehearsal-driver";
        Outcome outcome = new Outcome(Reason.COMPLETED, 0, "", now, null);
        byte[] submit = RecordJson.write(new SubmitRequested(
                "id", Mode.CREATE, null, TextNode.valueOf(WarmUp.MANIFEST), null, Map.of(), null, null));
        List<Arrival> arrivals = List.of(
                new RequestIntake(new ManifestReader(ReaderSettings.DEFAULT), id::uid)
                        .read(submit, new Origin("", 0, 0, 0), now),
                ReportIntake.read(RecordJson.write(new DriverCreated(id, now, pod, "pod", null, null))),
                ReportIntake.read(RecordJson.write(
                        new DriverObserved(id, now, pod, "pod", 1, null, now, true, false, false, null, outcome))));
        Lifecycle lifecycle = new Lifecycle(new LifecycleSettings(Duration.ofMinutes(1), 0, null, null), now);
        Rehearsal memory = new Rehearsal();
        for (Arrival arrival : arrivals) {
            memory.keep(lifecycle.decide(memory, ((Arrival.Understood) arrival).input(), now));
        }
        return StatusDocument.of(Objects.requireNonNull(memory.application));
    }

    private void keep(Decision decision) throws IOException {
        var unused = RecordJson.write(decision);
        application = RecordJson.mapper()
                .readValue(RecordJson.write(Objects.requireNonNull(decision.application())), Application.class);
        if (decision.spec() != null) {
            spec = RecordJson.mapper().readValue(RecordJson.write(decision.spec()), ApplicationSpec.class);
        }
    }

    @Override
    public @Nullable Application application() {
        return application;
    }

    @Override
    public ApplicationSpec spec() {
        return Objects.requireNonNull(spec);
    }

    @Override
    public @Nullable Receipt receipt(String id) {
        return null;
    }

    @Override
    public UnknownPods unknownPods() {
        return UnknownPods.NONE;
    }
}
