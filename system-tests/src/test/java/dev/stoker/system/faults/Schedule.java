package dev.stoker.system.faults;

import static dev.stoker.system.faults.Injection.CLOCKS_AHEAD;
import static dev.stoker.system.faults.Injection.CLOCKS_BEHIND;
import static dev.stoker.system.faults.Injection.CUT_OFF_GC;
import static dev.stoker.system.faults.Injection.DELETE_DRIVERS;
import static dev.stoker.system.faults.Injection.DELETE_EVENTS;
import static dev.stoker.system.faults.Injection.DELETE_STATUS;
import static dev.stoker.system.faults.Injection.FREEZE_SUBMITTER;
import static dev.stoker.system.faults.Injection.FREEZE_WATCHER;
import static dev.stoker.system.faults.Injection.HANG_A_NAMESPACE;
import static dev.stoker.system.faults.Injection.KILL_AFTER_POD;
import static dev.stoker.system.faults.Injection.KILL_BEFORE_COMMIT;
import static dev.stoker.system.faults.Injection.KILL_GATEWAY;
import static dev.stoker.system.faults.Injection.KILL_LEADER;
import static dev.stoker.system.faults.Injection.UPGRADE;

import dev.stoker.system.faults.Injection.Family;
import dev.stoker.system.faults.Injection.Part;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A run's rounds, from its seed. In each, the heavy faults strike together, while new applications start and the light
 * faults come at random moments.
 *
 * @param period within which a round's applications and light faults start
 */
record Schedule(List<Round> rounds, Duration period) {
    static final int LONG_APPLICATIONS = 3000;
    static final int LONG_FAULTS = 250;

    private static final int TOPICS_AT_ONCE = 3;
    private static final int LONG_APPLICATIONS_IN_A_LOSS = 60;

    record Round(List<Injection> heavy, List<Injection> light, int applications) {
        int faults() {
            return heavy.size() + light.size();
        }
    }

    /** One of most families, in as few rounds as they fit into. */
    static Schedule brief(Random random) {
        List<List<Injection>> heavy = List.of(
                List.of(KILL_AFTER_POD, KILL_BEFORE_COMMIT, KILL_GATEWAY),
                List.of(FREEZE_SUBMITTER, FREEZE_WATCHER, CUT_OFF_GC),
                List.of(KILL_LEADER, HANG_A_NAMESPACE),
                List.of(CLOCKS_BEHIND),
                List.of(DELETE_STATUS, DELETE_DRIVERS, DELETE_EVENTS));
        return new Schedule(rounds(heavy, 15, 15, 16, random), Duration.ofSeconds(6));
    }

    /**
     * Every kind. The upgrade is first, since the run starts on the last release. A clock that is ahead leaves timers that
     * are due minutes later, so that fault is next, long before a loss waits for all to be at rest.
     */
    static Schedule whole(Random random) {
        List<List<Injection>> heavy = partials(random);
        Injection.of(Family.TOTAL).stream()
                .filter(kind -> kind != UPGRADE && kind != CLOCKS_AHEAD)
                .forEach(kind -> heavy.add(List.of(kind)));
        Collections.shuffle(heavy, random);
        List<List<Injection>> losses = losses(random);
        heavy.addAll(heavy.size() * 2 / 3, losses);
        heavy.addAll(0, List.of(List.of(UPGRADE), List.of(CLOCKS_AHEAD)));

        int light = LONG_FAULTS - heavy.stream().mapToInt(List::size).sum();
        int stories = LONG_APPLICATIONS - losses.size() * LONG_APPLICATIONS_IN_A_LOSS;
        int each = stories / (heavy.size() - losses.size()) + 1;
        return new Schedule(rounds(heavy, light, each, LONG_APPLICATIONS_IN_A_LOSS, random), Duration.ofSeconds(20));
    }

    /** The named rounds, such as {@code FREEZE_GC+KILL_LEADER,EMPTY_KAFKA}, to look into them. */
    static Schedule only(String names, Random random) {
        List<List<Injection>> heavy = Stream.of(names.split(",", -1))
                .map(round -> Stream.of(round.split("\\+", -1))
                        .map(Injection::valueOf)
                        .toList())
                .toList();
        int applications = Integer.getInteger("faults.applications", 42);
        return new Schedule(rounds(heavy, 3 * heavy.size(), applications, applications, random), Duration.ofSeconds(6));
    }

    int faults() {
        return rounds.stream().mapToInt(Round::faults).sum();
    }

    /** The submitter has the most faults, so each of its own opens a round. The others join the emptiest that they fit. */
    private static List<List<Injection>> partials(Random random) {
        List<List<Injection>> rounds = new ArrayList<>();
        List<Injection> deck = shuffled(Injection.of(Family.PARTIAL), random);
        deck.sort(Comparator.comparing(kind -> !kind.takes().contains(Part.SUBMITTER)));
        for (Injection kind : deck) {
            rounds.stream()
                    .filter(round ->
                            round.stream().allMatch(other -> Collections.disjoint(other.takes(), kind.takes())))
                    .min(Comparator.comparingInt(List::size))
                    .ifPresentOrElse(round -> round.add(kind), () -> rounds.add(new ArrayList<>(List.of(kind))));
        }
        return rounds;
    }

    private static List<List<Injection>> losses(Random random) {
        List<List<Injection>> rounds = new ArrayList<>();
        List<Injection> topics = shuffled(Injection.of(Family.TOPIC), random);
        for (int i = 0; i < topics.size(); i += TOPICS_AT_ONCE) {
            rounds.add(topics.subList(i, Math.min(topics.size(), i + TOPICS_AT_ONCE)));
        }
        Injection.of(Family.STATE).forEach(kind -> rounds.add(List.of(kind)));
        return shuffled(rounds, random);
    }

    /** Deals the light faults out, kind after kind. Records go only to rounds in which all topics are there. */
    private static List<Round> rounds(
            List<List<Injection>> heavy, int light, int stories, int applicationsInALoss, Random random) {
        List<Round> rounds = heavy.stream()
                .map(kinds ->
                        new Round(kinds, new ArrayList<>(), kinds.get(0).isLoss() ? applicationsInALoss : stories))
                .toList();
        List<Injection> kinds = shuffled(
                Stream.of(Family.LIGHT, Family.RECORDS)
                        .flatMap(family -> Injection.of(family).stream())
                        .toList(),
                random);
        IntStream.range(0, light)
                .mapToObj(i -> kinds.get(i % kinds.size()))
                .forEach(kind -> shuffled(rounds, random).stream()
                        .filter(round -> kind.family() == Family.LIGHT || hasAllTopics(round))
                        .min(Comparator.comparingInt(round -> round.light().size()))
                        .ifPresent(round -> round.light().add(kind)));
        return rounds;
    }

    private static boolean hasAllTopics(Round round) {
        return round.heavy().stream().noneMatch(kind -> kind.isLoss() || kind == UPGRADE);
    }

    private static <T> List<T> shuffled(List<T> items, Random random) {
        List<T> copy = new ArrayList<>(items);
        Collections.shuffle(copy, random);
        return copy;
    }
}
