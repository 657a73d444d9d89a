// jsoup behind Ladle's line protocol:
// --against 'cmd:java -cp jsoup.jar:gson.jar adapters/jsoup/Adapter.java'

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Comment;
import org.jsoup.nodes.DataNode;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.DocumentType;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.FormElement;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.parser.Tag;

final class Adapter {

  private static final List<String> CAN = List.of(
    "html",
    "pieces",
    "bytes",
    "positions",
    "discard",
    "context_state"
  );
  private static final Map<String, String> NAMESPACES = Map.of(
    "svg",
    "http://www.w3.org/2000/svg",
    "math",
    "http://www.w3.org/1998/Math/MathML"
  );
  /** Null before jsoup 1.16.2, whose elements have no namespace. */
  private static final Method NAMESPACE = Arrays.stream(Tag.class.getMethods())
    .filter(it -> it.getName().equals("namespace") && it.getParameterCount() == 0)
    .findAny()
    .orElse(null);
  private static final Pattern SURROGATE = Pattern.compile("\\p{Cs}");

  /** One document after another goes through it, until one makes it throw. */
  private static Parser parser = Parser.htmlParser();

  private static final class ContextState {

    String quirks = "no-quirks";
    boolean in_form;
    Map<String, String> attributes = Map.of();
  }

  private static final class Request {

    String data;
    String context;
    ContextState context_state = new ContextState();
    boolean scripting;
    boolean discard;
    List<String> pieces;
    List<String> bytes;
    List<String> want = List.of();

    /** Gives no more than one piece to each read. */
    Reader reader() {
      var rest = new ArrayDeque<CharBuffer>();
      (pieces == null ? List.of(data) : pieces).forEach(it -> rest.add(CharBuffer.wrap(it)));
      return new Reader() {
        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
          while (!rest.isEmpty() && !rest.peek().hasRemaining()) {
            rest.pop();
          }
          return rest.isEmpty() ? -1 : rest.peek().read(CharBuffer.wrap(buffer, offset, length));
        }

        @Override
        public void close() {}
      };
    }

    InputStream stream() {
      var parts = bytes.stream().map(Base64.getDecoder()::decode).map(ByteArrayInputStream::new);
      return new SequenceInputStream(Collections.enumeration(parts.toList()));
    }

    /** The Encoding standard's name for the encoding that the parser chose. */
    String nameOf(Charset charset) {
      var name = ENCODINGS.getOrDefault(charset.name(), charset.name());
      try (var stream = stream()) {
        // Java's "UTF-16" leaves the order to the byte order mark.
        var mark = name.equals("UTF-16") ? HexFormat.of().formatHex(stream.readNBytes(2)) : "";
        return name + Map.of("feff", "BE", "fffe", "LE").getOrDefault(mark, "");
      } catch (IOException error) {
        throw new UncheckedIOException(error);
      }
    }
  }

  /** The Encoding standard's names for those that Java spells otherwise. */
  private static final Map<String, String> ENCODINGS = Map.of(
    "GB18030",
    "gb18030",
    "x-MacRoman",
    "macintosh",
    "x-MacCyrillic",
    "x-mac-cyrillic",
    "x-windows-874",
    "windows-874",
    "windows-31j",
    "Shift_JIS",
    "x-windows-949",
    "EUC-KR"
  );

  private record Level(Iterator<Node> nodes, String margin) {}

  private static String qualify(Element element) throws ReflectiveOperationException {
    var namespace = NAMESPACE == null ? null : NAMESPACE.invoke(element.tag());
    for (var entry : NAMESPACES.entrySet()) {
      if (entry.getValue().equals(namespace)) {
        return entry.getKey() + " " + element.tagName();
      }
    }
    return element.tagName();
  }

  /** The html5lib dump, made without recursion. Adds each element to {@code elements}. */
  private static String dump(List<Node> roots, List<Element> elements) throws Exception {
    var out = new StringBuilder();
    var open = new ArrayDeque<>(List.of(new Level(roots.iterator(), "\n| ")));
    for (boolean afterText = false; !open.isEmpty(); ) {
      var margin = open.peek().margin;
      var node = open.peek().nodes.hasNext() ? open.peek().nodes.next() : null;
      var text =
        node instanceof TextNode it
          ? it.getWholeText()
          : node instanceof DataNode it
            ? it.getWholeData()
            : null;
      if (node == null) {
        open.pop();
      } else if (text != null) {
        // jsoup leaves each run of text in a node of its own.
        (afterText ? out.deleteCharAt(out.length() - 1) : out.append(margin).append('"'))
          .append(text)
          .append('"');
      } else if (node instanceof Comment comment) {
        out.append(margin).append("<!-- ").append(comment.getData()).append(" -->");
      } else if (node instanceof DocumentType doctype) {
        var ids = " \"" + doctype.publicId() + "\" \"" + doctype.systemId() + '"';
        var hasIds = !(doctype.publicId() + doctype.systemId()).isEmpty();
        out.append(margin + "<!DOCTYPE " + doctype.name() + (hasIds ? ids : "") + ">");
      } else if (node instanceof Element element) {
        elements.add(element);
        var name = qualify(element);
        var inner = margin + "  ";
        out.append(margin).append('<').append(name).append('>');
        var attributes = new ArrayList<>(element.attributes().asList());
        attributes.sort(Comparator.comparing(Attribute::getKey));
        attributes.forEach(it -> out.append(inner + it.getKey() + "=\"" + it.getValue() + '"'));
        // jsoup keeps a template's content as its children.
        var isTemplate = name.equals("template");
        out.append(isTemplate ? inner + "content" : "");
        open.push(new Level(element.childNodes().iterator(), isTemplate ? inner + "  " : inner));
      } else {
        out.append(margin).append(node.outerHtml());
      }
      afterText = text != null;
    }
    return text(out.isEmpty() ? "" : out.substring(1));
  }

  /** Each element's offset in UTF-8. jsoup gives an implied element no range, or an empty one. */
  private static List<Integer> positions(List<Element> elements, String data) {
    var offsets = new int[data.length() + 1];
    for (int i = 0; i < data.length(); i++) {
      char unit = data.charAt(i);
      offsets[i + 1] =
        offsets[i] + (unit < 0x80 ? 1 : unit < 0x800 || Character.isSurrogate(unit) ? 2 : 3);
    }
    var seen = new HashSet<Integer>();
    return elements
      .stream()
      .map(Element::sourceRange)
      .map(range -> {
        int start = range.start().pos();
        // A clone has the range of its original.
        var isOwn = range.isTracked() && start != range.end().pos() && seen.add(start);
        return isOwn
          ? Integer.valueOf(start >= 0 && start < offsets.length ? offsets[start] : start)
          : null;
      })
      .toList();
  }

  private static Element createElement(String name) throws ReflectiveOperationException {
    var words = name.split(" ");
    if (words.length > 1) {
      return Element.class
        .getConstructor(String.class, String.class)
        .newInstance(words[1], NAMESPACES.get(words[0]));
    }
    // jsoup knows a form by its class, which its own parser gives it.
    return name.equals("form") ? new FormElement(Tag.valueOf(name), "", null) : new Element(name);
  }

  private static Element createContext(String name, ContextState state)
    throws ReflectiveOperationException {
    var element = createElement(name);
    state.attributes.forEach(element::attr);
    var document = new Document("").quirksMode(
      Document.QuirksMode.valueOf(state.quirks.replace("-q", "Q"))
    );
    document.appendChild(createElement(state.in_form ? "form" : "div").appendChild(element));
    return element;
  }

  private static Map<String, Object> answer(Request request) throws Exception {
    var reply = new HashMap<String, Object>();
    parser.setTrackPosition(request.want.contains("positions"));
    var context = request.context;
    Element root;
    if (context == null && request.bytes != null) {
      var document = Jsoup.parse(request.stream(), null, "", parser);
      reply.put("encoding", request.nameOf(document.charset()));
      root = document;
    } else if (context == null) {
      root =
        request.pieces == null
          ? parser.parseInput(request.data, "")
          : parser.parseInput(new BufferedReader(request.reader()), "");
    } else if (request.pieces != null || request.bytes != null) {
      return Map.of("unsupported", "jsoup takes a fragment only as one string");
    } else if (context.contains(" ") && NAMESPACE == null) {
      return Map.of("unsupported", "this jsoup takes no foreign element as the context");
    } else {
      var element = createContext(context, request.context_state);
      root = new Document("").appendChildren(
        new ArrayList<>(parser.parseFragmentInput(request.data, element, ""))
      );
    }
    // The flag matters only to a noscript element, which may have left no trace in the tree.
    if (
      request.scripting &&
      (request.data == null ||
        "noscript".equals(context) ||
        request.data.toLowerCase(Locale.ROOT).contains("<noscript"))
    ) {
      return Map.of("unsupported", "jsoup has no scripting flag");
    }
    var elements = new ArrayList<Element>();
    reply.put("tree", request.discard ? "" : dump(root.childNodes(), elements));
    if (context == null) {
      reply.put("quirks", root.ownerDocument().quirksMode().name().replace("Quirks", "-quirks"));
    }
    if (request.want.contains("html")) {
      root.ownerDocument().outputSettings().prettyPrint(false);
      reply.put("html", text(root.html()));
    }
    if (request.want.contains("positions")) {
      reply.put("positions", positions(elements, request.data));
    }
    return reply;
  }

  private static String version() {
    return (
      "jsoup " +
      Objects.toString(Jsoup.class.getPackage().getImplementationVersion(), "(no version)")
    );
  }

  /** Keeps a lone surrogate, which UTF-8 cannot carry, from passing for another character. */
  private static String text(CharSequence text) {
    return SURROGATE.matcher(text).replaceAll(it ->
      "\\\\u%04x".formatted((int) it.group().charAt(0))
    );
  }

  /** Answers requests until the input ends. */
  public static void main(String[] arguments) throws IOException {
    var requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var replies = new OutputStreamWriter(System.out, UTF_8);
    var gson = new GsonBuilder().disableHtmlEscaping().serializeNulls().create();
    Map<String, Object> greeting = Map.of("version", version(), "can", CAN);
    for (String line; (line = requests.readLine()) != null; greeting = Map.of()) {
      var reply = new HashMap<>(greeting);
      try {
        reply.putAll(answer(gson.fromJson(line, Request.class)));
      } catch (StackOverflowError error) {
        reply.put("error", error.toString());
      } catch (Exception | AssertionError error) {
        var place = Arrays.stream(error.getStackTrace())
          .limit(1)
          .map(it -> " at " + it);
        reply.put("error", error + place.findFirst().orElse(""));
      }
      if (reply.containsKey("error")) {
        parser = Parser.htmlParser();
      }
      replies.append(gson.toJson(reply)).append('\n').flush();
    }
  }
}
