package dev.stoker.gc.lifecycle;

import static dev.stoker.gc.Manifests.kubeflow;
import static dev.stoker.gc.Manifests.watsonx;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.Reason;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.RerunRequested;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.Topic;
import dev.stoker.spec.Secrets;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The world's own requests come from ada. */
class RerunsTest {
    private static final String SECRET = "sparkConf: {spark.db.password: hunter22}";

    private final World world =
            World.with(kubeflow(SECRET, "arguments: [monday]")).running();
    private int requests;

    @Test
    void anEditedManifestRunsWithItsHiddenValueWhichNoPublicTopicGets() throws Exception {
        RequestAnswered answer = rerun(world, shown(world).replace("monday", "friday"), "ada", false);
        world.removed();

        assertThat(answer.result()).isEqualTo(Result.UPDATED);
        RunDriver order = (RunDriver) world.order();
        assertThat(order.id().attempt()).isEqualTo(2);
        assertThat(order.workload().arguments()).containsExactly("friday");
        assertThat(order.workload().conf()).containsEntry("spark.db.password", "hunter22");
        assertThat(world.outputs)
                .filteredOn(output -> output.topic() != Topic.DRIVERS)
                .noneMatch(output ->
                        new String(RecordJson.write(output.value()), StandardCharsets.UTF_8).contains("hunter22"));
    }

    @Test
    void anUneditedOneRunsAgainUnderItsMadeUpNameDespiteItsKey() throws Exception {
        World ended =
                World.with(watsonx("\"idempotency_key\": \"night\",")).running().ends(Reason.COMPLETED);
        String name = ended.key.name();

        assertThat(rerun(ended, shown(ended), "ada", false).result()).isEqualTo(Result.UPDATED);

        assertThat(ended.removed().status().attempt()).isEqualTo(2);
        assertThat(ended.status().name()).isEqualTo(name);
    }

    @Test
    void anotherUserKeepsItOnlyWithTheRightToReadSecrets() throws Exception {
        RequestAnswered refused = rerun(world, shown(world), "bob", false);

        assertThat(refused.result()).isEqualTo(Result.INVALID);
        assertThat(refused.message()).contains("spark.db.password", "who may get secrets");
        assertThat(world.status().attempt()).isEqualTo(1);
        assertThat(rerun(world, shown(world), "bob", true).result()).isEqualTo(Result.UPDATED);
    }

    @Test
    void aRequestOnItsWayDoesNotGetTheValueThatSomeoneElseAppliedMeanwhile() throws Exception {
        rerun(world, shown(world).replace(Secrets.REDACTED, "bobs-own"), "bob", false);
        String edited = shown(world);
        assertThat(rerun(world, edited, "bob", false).result()).isEqualTo(Result.UPDATED);

        world.apply(kubeflow(SECRET));

        assertThat(rerun(world, edited, "bob", false).result()).isEqualTo(Result.INVALID);
    }

    @Test
    void theFirstManifestIsStillTheSameAfterARerunWithoutAnEdit() throws Exception {
        rerun(world, shown(world), "ada", false);

        assertThat(world.apply(kubeflow(SECRET, "arguments: [monday]")).result())
                .isEqualTo(Result.UNCHANGED);
    }

    @Test
    void neitherASuccessorNorAnObjectsApplicationIsRerun() throws Exception {
        World owned = new World();
        owned.submit(Mode.APPLY, kubeflow(), null, new ResourceRef("sparkoperator.k8s.io", "object", 1));
        RerunRequested ofAnother =
                new RerunRequested("r", "default", "app", "earlier", kubeflow(), Map.of(), true, null, null);

        assertThat(rerun(owned, kubeflow(), "ada", true).result()).isEqualTo(Result.CONFLICT);
        assertThat(world.ask(world.engine().read(ofAnother)).result()).isEqualTo(Result.NOT_FOUND);
    }

    private static String shown(World of) {
        return ((PublishedSpec) of.latest(Topic.SPECS)).manifest().toString();
    }

    private RequestAnswered rerun(World in, String manifest, String user, boolean mayReadSecrets) throws Exception {
        return in.ask(in.engine()
                .read(new RerunRequested(
                        "rerun-" + ++requests,
                        in.key.namespace(),
                        in.key.name(),
                        in.status().uid(),
                        manifest,
                        Map.of(),
                        mayReadSecrets,
                        user,
                        null)));
    }
}
