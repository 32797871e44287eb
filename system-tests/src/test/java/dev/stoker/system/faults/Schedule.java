package dev.stoker.system.faults;

import static dev.stoker.system.faults.Injection.FILL_A_QUOTA;
import static dev.stoker.system.faults.Injection.FREEZE_GC;
import static dev.stoker.system.faults.Injection.FREEZE_SUBMITTER;
import static dev.stoker.system.faults.Injection.FREEZE_WATCHER;
import static dev.stoker.system.faults.Injection.HANG_A_NAMESPACE;
import static dev.stoker.system.faults.Injection.KILL_AFTER_POD;
import static dev.stoker.system.faults.Injection.KILL_AFTER_SERVICE;
import static dev.stoker.system.faults.Injection.KILL_BEFORE_COMMIT;
import static dev.stoker.system.faults.Injection.KILL_BROKER;
import static dev.stoker.system.faults.Injection.KILL_GATEWAY;
import static dev.stoker.system.faults.Injection.KILL_SUBMITTER;
import static dev.stoker.system.faults.Injection.KILL_SUBMITTER_UNTIL_TAKEOVER;
import static dev.stoker.system.faults.Injection.RESET_OFFSETS;
import static dev.stoker.system.faults.Injection.WIPE_ALL_DISKS;

import dev.stoker.sandbox.Service;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A run's rounds, from its seed. In each, new applications start, the heavy faults strike together, and the light
 * ones follow each other meanwhile.
 */
record Schedule(List<Round> rounds, int applicationsPerRound) {
    private static final int LONG_FAULTS = 104;
    private static final int LONG_APPLICATIONS = 1000;
    private static final List<Injection> ONCE = List.of(
            WIPE_ALL_DISKS,
            RESET_OFFSETS,
            HANG_A_NAMESPACE,
            FILL_A_QUOTA,
            KILL_SUBMITTER,
            FREEZE_GC,
            KILL_AFTER_SERVICE,
            KILL_SUBMITTER_UNTIL_TAKEOVER);

    record Round(List<Injection> heavy, List<Injection> light) {}

    /** One of each family, in as few rounds as they fit into. */
    static Schedule brief(Random random) {
        return of(
                List.of(
                        List.of(KILL_AFTER_POD, KILL_BEFORE_COMMIT, KILL_GATEWAY),
                        List.of(FREEZE_SUBMITTER, FREEZE_WATCHER),
                        List.of(KILL_BROKER),
                        List.of(HANG_A_NAMESPACE)),
                8,
                15,
                random);
    }

    /** Every kind, most of them twice, in a random order and in pairs where they can be. */
    static Schedule whole(Random random) {
        List<Injection> deck = new ArrayList<>();
        Arrays.stream(Injection.values())
                .filter(kind -> !kind.isLight())
                .forEach(kind -> deck.addAll(Collections.nCopies(ONCE.contains(kind) ? 1 : 2, kind)));
        int light = LONG_FAULTS - deck.size();
        Collections.shuffle(deck, random);
        // The submitter has the most faults, so each of its own gets a partner first.
        deck.sort(Comparator.comparing(kind -> !kind.takes().contains(Service.SUBMITTER)));
        List<List<Injection>> rounds = new ArrayList<>();
        while (!deck.isEmpty()) {
            List<Injection> round = new ArrayList<>(List.of(deck.remove(0)));
            deck.stream()
                    .filter(other ->
                            Collections.disjoint(other.takes(), round.get(0).takes()))
                    .findFirst()
                    .ifPresent(round::add);
            round.stream().skip(1).forEach(deck::remove);
            rounds.add(round);
        }
        Collections.shuffle(rounds, random);
        return of(rounds, light, LONG_APPLICATIONS / rounds.size() + 1, random);
    }

    /** One round for each of the named faults, to look into them. */
    static Schedule only(List<Injection> kinds, Random random) {
        return of(kinds.stream().map(List::of).toList(), 3 * kinds.size(), 42, random);
    }

    private static Schedule of(List<List<Injection>> heavy, int lightCount, int applicationsPerRound, Random random) {
        List<Injection> kinds =
                Arrays.stream(Injection.values()).filter(Injection::isLight).toList();
        List<Injection> light = new ArrayList<>();
        IntStream.range(0, lightCount).forEach(i -> light.add(kinds.get(i % kinds.size())));
        Collections.shuffle(light, random);
        return new Schedule(
                IntStream.range(0, heavy.size())
                        .mapToObj(i -> new Round(
                                heavy.get(i),
                                light.subList(i * lightCount / heavy.size(), (i + 1) * lightCount / heavy.size())))
                        .toList(),
                applicationsPerRound);
    }
}
