package dev.stoker.system.faults;

import static dev.stoker.system.faults.Injection.CLOCKS_AHEAD;
import static dev.stoker.system.faults.Injection.CLOCKS_BEHIND;
import static dev.stoker.system.faults.Injection.CUT_OFF_GC;
import static dev.stoker.system.faults.Injection.DELETE_DRIVERS;
import static dev.stoker.system.faults.Injection.DELETE_EVENTS;
import static dev.stoker.system.faults.Injection.DELETE_QUEUES;
import static dev.stoker.system.faults.Injection.DELETE_SCHEDULES;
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
record FaultPlan(List<Round> rounds, Duration period) {
    static final int LONG_APPLICATIONS = 3000;
    static final int LONG_FAULTS = 250;

    private static final int TOPICS_AT_ONCE = 3;

    /** A batch costs the machine far less than as many stories, so it makes up the long run's number. */
    private static final int LONG_STORIES = 45;

    /**
     * @param stories in a loss, those that need no further request
     * @param batch how many plain applications come at once besides
     */
    record Round(List<Injection> heavy, List<Injection> light, int stories, int batch) {
        int faults() {
            return heavy.size() + light.size();
        }
    }

    /** One of most families, in as few rounds as they fit into. */
    static FaultPlan brief(Random random) {
        List<List<Injection>> heavy = List.of(
                List.of(KILL_AFTER_POD, KILL_BEFORE_COMMIT, KILL_GATEWAY),
                List.of(FREEZE_SUBMITTER, FREEZE_WATCHER, CUT_OFF_GC),
                List.of(KILL_LEADER, HANG_A_NAMESPACE),
                List.of(CLOCKS_BEHIND),
                List.of(DELETE_STATUS, DELETE_DRIVERS, DELETE_EVENTS, DELETE_SCHEDULES, DELETE_QUEUES));
        return new FaultPlan(rounds(heavy, 15, 15, 0, random), Duration.ofSeconds(6));
    }

    /** Every kind. The upgrade is first, since the run starts on the last release. Clocks that run ahead stay so, and come last. */
    static FaultPlan whole(Random random) {
        List<List<Injection>> heavy = partials(random);
        Injection.of(Family.TOTAL).stream()
                .filter(kind -> kind != UPGRADE && kind != CLOCKS_AHEAD)
                .forEach(kind -> heavy.add(List.of(kind)));
        Collections.shuffle(heavy, random);
        List<List<Injection>> losses = losses(random);
        heavy.addAll(heavy.size() * 2 / 3, losses);
        heavy.add(0, List.of(UPGRADE));
        heavy.add(List.of(CLOCKS_AHEAD));

        int light = LONG_FAULTS - heavy.stream().mapToInt(List::size).sum();
        int batch = (LONG_APPLICATIONS - heavy.size() * LONG_STORIES) / (heavy.size() - losses.size()) + 1;
        return new FaultPlan(rounds(heavy, light, LONG_STORIES, batch, random), Duration.ofSeconds(15));
    }

    /** The named rounds, such as {@code FREEZE_GC+KILL_LEADER,EMPTY_KAFKA}, to look into them. */
    static FaultPlan only(String names, Random random) {
        List<List<Injection>> heavy = Stream.of(names.split(",", -1))
                .map(round -> Stream.of(round.split("\\+", -1))
                        .map(Injection::valueOf)
                        .toList())
                .toList();
        int stories = Integer.getInteger("faults.stories", 30);
        int batch = Integer.getInteger("faults.batch", 0);
        return new FaultPlan(rounds(heavy, 3 * heavy.size(), stories, batch, random), Duration.ofSeconds(6));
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
    private static List<Round> rounds(List<List<Injection>> heavy, int light, int stories, int batch, Random random) {
        List<Round> rounds = heavy.stream()
                .map(kinds -> new Round(
                        kinds, new ArrayList<>(), stories, kinds.get(0).isLoss() ? 0 : batch))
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
