package dev.stoker.gc.lifecycle.input;

import com.fasterxml.jackson.databind.node.TextNode;
import dev.stoker.engine.Sender;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.DriverReport;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.Preemption;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Request;
import dev.stoker.events.Request.ActionRequested;
import dev.stoker.events.Request.Mode;
import dev.stoker.events.Request.SubmitRequested;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.gc.lifecycle.input.ApplicationInput.Control;
import dev.stoker.gc.lifecycle.input.ApplicationInput.Verb;
import dev.stoker.spec.Fault;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.Reading;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells which input a record means for an application. */
public final class InputReader {
    /** The spec and the manifest go into one record together, and must leave room for what redaction adds. */
    private static final int MAX_READING_BYTES = Topic.MAX_RECORD_BYTES / 2;

    /** Node and epoch are kept for several attempts and watchers, so their lengths add up. */
    private static final int MAX_KEPT_TEXT = 1024;

    private final ManifestReader manifests;
    private final Supplier<String> uids;

    public InputReader(ManifestReader manifests, Supplier<String> uids) {
        this.manifests = manifests;
        this.uids = uids;
    }

    /** It takes every manifest, and so is asked after all other kinds. */
    public @Nullable ApplicationInput read(TopicRecord record)
            throws InvalidManifestException, UnreadableRecordException {
        if (record instanceof SubmitRequested submit) {
            return submit(submit);
        }
        if (record instanceof Request.RerunRequested rerun) {
            return rerun(rerun);
        }
        if (record instanceof Request.Addressed request) {
            return command(request);
        }
        if (record instanceof ActionRequested request && request.kind().equals(ObjectKey.APPLICATIONS)) {
            return action(request);
        }
        if (record instanceof DriverReport report) {
            return report(report);
        }
        return record instanceof Preemption preemption ? new ApplicationInput.Disrupted(preemption) : null;
    }

    private ApplicationInput submit(SubmitRequested request) throws InvalidManifestException {
        String id = Objects.requireNonNull(request.requestId());
        Reading reading = manifests.read(
                request.manifest(),
                new ReadOptions(
                        request.namespace(), request.variables(), request.idempotencyKey(), id, request.upload()));
        return storable(request, Objects.requireNonNullElse(request.mode(), Mode.CREATE), reading);
    }

    private ApplicationInput rerun(Request.RerunRequested request) {
        return new ApplicationInput.EditAndRerun(
                Sender.of(request),
                request.key(),
                request,
                rerun -> storable(
                        request,
                        Mode.APPLY,
                        manifests.read(TextNode.valueOf(request.manifest()), rerun.options(request.variables()))));
    }

    private ApplicationInput.Submit storable(Request request, Mode mode, Reading reading)
            throws InvalidManifestException {
        if (RecordJson.write(List.of(request, reading)).length > MAX_READING_BYTES) {
            Fault fault = new Fault(
                    "", "with its aliases and placeholders filled in, the manifest is too large to store", null);
            throw new InvalidManifestException(
                    List.of(fault),
                    reading.warnings(),
                    true,
                    reading.spec().namespace(),
                    reading.spec().name());
        }
        return new ApplicationInput.Submit(Sender.of(request), mode, reading, uids.get());
    }

    private static @Nullable ApplicationInput command(Request.Addressed request) {
        Sender sender = Sender.of(request);
        ApplicationKey key = request.key();
        if (request instanceof Request.StopRequested stop) {
            return new Control(sender, key, Verb.STOP, stop.force(), stop.uid());
        } else if (request instanceof Request.RestartRequested restart) {
            return new Control(sender, key, Verb.RESTART, restart.force());
        } else if (request instanceof Request.SuspendRequested suspend) {
            return new Control(sender, key, Verb.SUSPEND, suspend.force());
        } else if (request instanceof Request.ResumeRequested) {
            return new Control(sender, key, Verb.RESUME, false);
        } else if (request instanceof Request.DeleteRequested delete) {
            return new Control(sender, key, Verb.DELETE, delete.force(), delete.uid());
        } else if (request instanceof Request.OrphanRequested) {
            return new ApplicationInput.Orphan(sender, key);
        } else if (request instanceof Request.LookupRequested) {
            return new ApplicationInput.LookUp(sender, key);
        } else if (request instanceof Request.RestartCheckRequested check) {
            return new ApplicationInput.CheckRestart(sender, key, check);
        } else if (request instanceof Request.RemoveObjectDriverRequested remove) {
            return new ApplicationInput.RemoveObjectDriver(sender, key, remove);
        }
        return request instanceof Request.RemoveUnknownDriversRequested
                ? new ApplicationInput.RemoveUnknown(sender, key)
                : null;
    }

    private static ApplicationInput action(ActionRequested request) throws UnreadableRecordException {
        for (Verb verb : Verb.values()) {
            if (verb.name().equalsIgnoreCase(request.action())) {
                return new Control(
                        Sender.of(request), new ApplicationKey(request.namespace(), request.name()), verb, false);
            }
        }
        throw new UnreadableRecordException("action: expected one of delete, restart, resume, stop, suspend");
    }

    private static ApplicationInput report(DriverReport report) throws UnreadableRecordException {
        String kept = null;
        if (report instanceof DriverReport.DriverObserved observed) {
            kept = observed.node();
        } else if (report instanceof DriverReport.ExecutorsObserved executors) {
            kept = executors.epoch();
        }
        if (kept != null && kept.length() > MAX_KEPT_TEXT) {
            throw new UnreadableRecordException("its node or epoch is too long");
        }
        return new ApplicationInput.Reported(report);
    }
}
