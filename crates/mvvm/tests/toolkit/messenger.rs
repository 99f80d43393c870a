//! Messages, channels and requests.

use kartei_mvvm::testing::TestHost;
use kartei_mvvm::{
    Cancelled, Cx, Messenger, PropertyChanged, Request, RequestError, Subscription, ViewModel, Vm,
    view_model,
};

#[derive(ViewModel)]
struct Inbox {
    #[observable(broadcast = messenger)]
    title: String,
    received: Vec<u32>,
    subscriptions: Vec<Subscription>,
    messenger: Messenger,
}

#[view_model]
impl Inbox {
    fn note(&mut self, number: &u32, _: &Cx<Self>) {
        self.received.push(*number);
    }
}

#[derive(PartialEq)]
enum Side {
    Left,
    Right,
}

#[derive(Clone)]
struct Times(u32);

impl Request for Times {
    type Reply = u32;
}

fn inbox(
    host: &TestHost,
    messenger: &Messenger,
    subscribe: impl FnOnce(&Cx<Inbox>) -> Subscription,
) -> Vm<Inbox> {
    host.create(|cx| Inbox {
        title: String::new(),
        received: Vec::new(),
        subscriptions: vec![subscribe(cx)],
        messenger: messenger.clone(),
    })
}

fn received(inbox: &Vm<Inbox>) -> Vec<u32> {
    inbox.read(|inbox| inbox.received.clone())
}

#[tokio::test]
async fn a_message_reaches_only_its_type_and_channel() {
    let host = TestHost::new();
    let messenger = Messenger::new(&host);
    let channels =
        [messenger.clone(), messenger.channel(Side::Left), messenger.channel(Side::Right)];
    let inboxes = channels
        .each_ref()
        .map(|channel| inbox(&host, channel, |cx| channel.subscribe(cx, Inbox::note)));

    messenger.send(1_u32);
    messenger.channel(Side::Left).send(2_u32);
    messenger.send(3_u64);

    assert_eq!(inboxes.each_ref().map(received), [vec![1], vec![2], vec![]]);
}

#[tokio::test]
async fn a_request_needs_exactly_one_reply_unless_it_collects() {
    let host = TestHost::new();
    let messenger = Messenger::new(&host);
    assert_eq!(messenger.request(Times(2)).await, Err(RequestError::NoReply));

    let slow = inbox(&host, &messenger, |cx| {
        messenger.respond_async(cx, async |_, Times(factor)| {
            tokio::task::yield_now().await;
            Ok(factor * 10)
        })
    });
    assert_eq!(messenger.request(Times(2)).await, Ok(20));

    let _quick =
        inbox(&host, &messenger, |cx| messenger.respond(cx, |_, Times(factor)| factor * 3));
    assert_eq!(messenger.request(Times(2)).await, Err(RequestError::SeveralReplies(2)));
    assert_eq!(messenger.collect(Times(2)).await, Ok(vec![20, 6]));
    drop(slow);
    assert_eq!(messenger.request(Times(2)).await, Ok(6));
}

#[tokio::test]
async fn delivery_stops_on_deactivation_or_drop_and_keeps_nothing_alive() {
    let host = TestHost::new();
    let messenger = Messenger::new(&host);
    let inbox = inbox(&host, &messenger, |cx| messenger.subscribe(cx, Inbox::note));

    inbox.deactivate();
    messenger.send(1_u32);
    inbox.activate();
    messenger.send(2_u32);
    inbox.update(|inbox| inbox.subscriptions.clear());
    messenger.send(3_u32);
    assert_eq!(received(&inbox), [2]);

    let cx = inbox.cx();
    let _outliving = messenger.subscribe(&cx, Inbox::note);
    drop(inbox);
    assert_eq!(cx.read(|_| ()), Err(Cancelled));
}

#[tokio::test]
async fn handlers_send_subscribe_and_unsubscribe_while_many_threads_send() {
    fn count_down(inbox: &mut Inbox, &left: &u32, cx: &Cx<Inbox>) {
        inbox.received.push(left);
        inbox.subscriptions = vec![inbox.messenger.subscribe(cx, count_down)];
        if left > 1 {
            inbox.messenger.send(left - 1);
        }
    }
    let host = TestHost::new();
    let messenger = Messenger::new(&host);
    let inbox = inbox(&host, &messenger, |cx| messenger.subscribe(cx, count_down));

    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(|| messenger.send(10_000_u32));
        }
    });

    assert_eq!(received(&inbox).len(), 40_000);
}

#[tokio::test]
async fn a_property_broadcasts_its_old_and_new_value() {
    let host = TestHost::new();
    let messenger = Messenger::new(&host);
    let inbox = inbox(&host, &messenger, |cx| {
        messenger.subscribe(cx, |inbox, change: &PropertyChanged<Inbox, String>, _| {
            assert_eq!(change.field, Inbox::TITLE);
            inbox.received.extend([change.old.len() as u32, change.new.len() as u32]);
        })
    });

    for title in ["abc", "abc", "a"] {
        inbox.update(|inbox| inbox.title = title.into());
    }

    assert_eq!(received(&inbox), [0, 3, 3, 1]);
}
