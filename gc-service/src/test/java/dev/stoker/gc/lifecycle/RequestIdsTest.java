package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.engine.Sender;
import dev.stoker.engine.intake.Intake;
import dev.stoker.engine.intake.Origin;
import dev.stoker.engine.intake.Parsed;
import dev.stoker.events.RecordJson;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.Topic;
import dev.stoker.gc.lifecycle.input.ApplicationInput;
import java.time.Instant;
import org.junit.jupiter.api.Test;

/** A request without an id is known by its place, which a topic that was made anew hands out again. */
class RequestIdsTest {
    private static final String PLACE = "stoker.submit-2@41";
    private static final String RESTART = "{\"type\":\"RestartRequested\",\"namespace\":\"default\",\"name\":\"app\"}";

    private final World world = World.with(kubeflow()).running();

    @Test
    void aRecordThatIsReadAgainCountsOnceAndALaterOneInItsPlaceCountsToo() {
        assertThat(restartWrittenAt(World.START))
                .extracting(RequestAnswered::requestId, RequestAnswered::result)
                .containsExactly(PLACE, Result.DONE);
        world.removed().running().after(60);

        assertThat(restartWrittenAt(World.START).result()).isEqualTo(Result.REPEATED);
        assertThat(restartWrittenAt(world.now).result()).isEqualTo(Result.DONE);
    }

    @Test
    void aReceiptUnderTheBarePlaceHoldsOnlyForARecordThatIsOlder() {
        world.after(1)
                .ask(new ApplicationInput.Control(
                        new Sender(PLACE, null, null), world.key, ApplicationInput.Verb.RESTART, false));
        world.removed().running().after(60);

        assertThat(restartWrittenAt(World.START).result()).isEqualTo(Result.REPEATED);
        assertThat(restartWrittenAt(world.now).result()).isEqualTo(Result.DONE);
    }

    @Test
    void aLaterManifestInTheSamePlaceGetsAnotherName() {
        assertThat(read(watsonx(""), World.START).input().key())
                .isEqualTo(read(watsonx(""), World.START).input().key())
                .isNotEqualTo(
                        read(watsonx(""), World.START.plusSeconds(1)).input().key());
    }

    @Test
    void aRequestThatMovesToAnotherPartitionStaysTheSame() {
        for (String value : new String[] {RESTART, watsonx("")}) {
            Parsed.Accepted first = read(value, World.START);

            Parsed moved = Intake.read(
                    world.engine(),
                    Topic.REKEYED,
                    RecordJson.write(first.record()),
                    new Origin("stoker.rekeyed", 0, 7, 9),
                    world.now);

            assertThat(((Parsed.Accepted) moved).input()).isEqualTo(first.input());
        }
    }

    private RequestAnswered restartWrittenAt(Instant time) {
        return world.ask(read(RESTART, time).input());
    }

    private Parsed.Accepted read(String value, Instant writtenAt) {
        Origin origin = new Origin("stoker.submit", 2, 41, writtenAt.toEpochMilli());
        return (Parsed.Accepted) Intake.read(world.engine(), Topic.SUBMIT, value.getBytes(UTF_8), origin, world.now);
    }
}
