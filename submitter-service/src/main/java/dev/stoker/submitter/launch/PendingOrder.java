package dev.stoker.submitter.launch;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.RecordJson;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * An order that waits for its turn.
 *
 * @param awaited whether the application waits for it, and so must be told of a delay
 */
public record PendingOrder(AttemptId id, boolean awaited, Supplier<DriverOrder> order) {
    public static PendingOrder of(DriverOrder order) {
        return new PendingOrder(order.id(), isAwaited(order), () -> order);
    }

    /** Compressed, for a backlog: requests are accepted far faster than Kubernetes takes pods. */
    public static PendingOrder packed(DriverOrder order, byte[] json) {
        ByteArrayOutputStream buffer = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(buffer)) {
            out.write(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        byte[] packed = buffer.toByteArray();
        return new PendingOrder(order.id(), isAwaited(order), () -> unpack(packed));
    }

    private static boolean isAwaited(DriverOrder order) {
        return order instanceof DriverOrder.RunDriver || order instanceof DriverOrder.RemoveDriver;
    }

    private static DriverOrder unpack(byte[] packed) {
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            return RecordJson.mapper().readValue(in, DriverOrder.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
