package dev.stoker.gc.streams;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Decision;
import dev.stoker.engine.Engine;
import dev.stoker.engine.InMemoryStores;
import dev.stoker.engine.Output;
import dev.stoker.engine.intake.Intake;
import dev.stoker.engine.intake.Origin;
import dev.stoker.engine.intake.Parsed;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Outcome;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.gc.lifecycle.ApplicationController;
import dev.stoker.gc.lifecycle.model.LifecycleSettings;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.WarmUp;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Takes a made-up application through the engine and throws all away, so that the first real one loads no classes. */
final class EngineWarmUp {
    private EngineWarmUp() {}

    /** Returns what gc would have published. */
    static List<Output> run(Instant now) {
        AttemptId id = new AttemptId("default", "warm-up", "uid", 1);
        String pod = "warm-up-driver";
        Outcome outcome = new Outcome(Reason.COMPLETED, 0, "", now, null);
        Engine engine = ApplicationController.engine(
                new LifecycleSettings(Duration.ofMinutes(1), 0, null, null), ReaderSettings.DEFAULT, id::uid, now);
        InMemoryStores stores = new InMemoryStores();
        List<Output> outputs = new ArrayList<>();
        for (TopicRecord record : List.of(
                new SubmitRequested(
                        "id", Mode.CREATE, null, TextNode.valueOf(WarmUp.MANIFEST), null, Map.of(), null, null),
                new DriverCreated(id, now, pod, "pod", null, null),
                new DriverObserved(id, now, pod, "pod", 1, null, now, true, false, false, null, outcome))) {
            Parsed parsed = Intake.read(engine, Topic.REKEYED, RecordJson.write(record), new Origin("", 0, 0, 0), now);
            Decision decision = engine.decide(stores, ((Parsed.Accepted) parsed).input(), now);
            stores.write(decision.writes());
            outputs.addAll(decision.outputs());
        }
        var unused = RecordJson.write(outputs);
        return outputs;
    }
}
