package dev.stoker.system.faults;

import dev.stoker.sandbox.Service;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** The places of the suite's replicas. A place keeps its links and its clock when its replica is replaced. */
final class Places {
    static final List<String> ALL =
            Stream.of(Service.values()).flatMap(service -> of(service).stream()).toList();

    private Places() {}

    static List<String> of(Service service) {
        return List.of(service.id() + "-0", service.id() + "-1");
    }

    static String any(Random random) {
        return ALL.get(random.nextInt(ALL.size()));
    }
}
