package dev.stoker.system.faults;

import static dev.stoker.system.faults.History.Expectation.ends;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import dev.stoker.events.Topic;
import dev.stoker.system.faults.ApiProxy.Treatment;
import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import io.fabric8.kubernetes.api.model.ResourceQuota;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;

/** Faults of the API server, of one namespace, and of other producers. */
final class OutsideFaults {
    /** More than a submitter works on at once in one namespace. */
    private static final int STUCK_APPLICATIONS = 20;

    private static final Set<Topic> READ_BY_GC =
            Set.of(Topic.SUBMIT, Topic.REKEYED, Topic.DRIVER_STATUS, Topic.PREEMPTIONS);

    private final Installation stoker;
    private final Cluster cluster;
    private final ApiProxy proxy;
    private final Load load;
    private final Witness witness;
    private final String troubled;

    /** @param troubled a namespace apart from the load's */
    OutsideFaults(Installation stoker, Cluster cluster, ApiProxy proxy, Load load, Witness witness, String troubled) {
        this.stoker = stoker;
        this.cluster = cluster;
        this.proxy = proxy;
        this.load = load;
        this.witness = witness;
        this.troubled = troubled;
    }

    void cutApi() {
        proxy.during(call -> Treatment.CUT, () -> {
            proxy.cutConnections();
            Pace.pause(Pace.SPELL);
        });
    }

    /** Not all calls, so that some get further than their first step. */
    void mistreat(Treatment treatment, Random random) {
        proxy.during(call -> random.nextInt(3) > 0 ? treatment : Treatment.PASS, () -> Pace.pause(Pace.SPELL));
    }

    void hangANamespace() {
        proxy.during(
                call -> call.path().contains("/namespaces/" + troubled + "/") ? Treatment.HANG : Treatment.PASS,
                () -> othersGoOn("Kubernetes"));
    }

    void fillAQuota() {
        ResourceQuota quota = cluster.forbidPods(troubled, "full");
        othersGoOn("quota");
        cluster.client().resource(quota).delete();
    }

    /** To every topic that a service reads. gc gives a dead letter also to a type that it does not know. */
    void publish(byte[] value, boolean unreadable) {
        for (Topic topic : EnumSet.complementOf(EnumSet.of(Topic.DEAD_LETTERS))) {
            String key = load.key("junk", topic.named("")).toString();
            // A kept log is read only when someone asks for it.
            if ((unreadable && topic != Topic.LOGS) || READ_BY_GC.contains(topic)) {
                witness.unreadable.add(key);
            }
            stoker.records().publish(topic, key, value);
        }
    }

    /** The troubled namespace's applications wait and say why, and all the while another's run. */
    private void othersGoOn(String why) {
        List<ApplicationKey> stuck = Stream.generate(() -> load.key(troubled, "stuck"))
                .limit(STUCK_APPLICATIONS)
                .toList();
        Pace.together(stuck, key -> load.submit(key, "exit:0", ends(State.SUCCEEDED, Reason.COMPLETED)));
        load.probe();
        for (ApplicationKey key : stuck) {
            assertThat(witness.await(
                                    key,
                                    status -> status.message().contains(why)
                                            || status.message().contains("no answer"))
                            .state())
                    .isEqualTo(State.ACCEPTED);
        }
    }
}
